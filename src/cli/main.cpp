#include <cstdlib>

#include "cli/dispatch.hpp"
#include "io/hdf5/library.hpp"
#include "jobs/signals.hpp"
#include "support/host.hpp"

int main(int argc, char** argv) {
  using namespace betwixt;
  Launch launch;
  try {
    catch_early_signals();
    occupy_standard_streams();

    take_over_hdf5();
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (needs_ranks(words)) {
      launch.join();
    } else if (!launch.is_first()) {
      return EXIT_SUCCESS;
    }
    spare_address_space();
    run_command_line(words, launch);
    return EXIT_SUCCESS;
  } catch (const std::exception&) {
    const Error error = current_error();
    launch.end_with(error.status(), [&] {
      Terminal::print(error.status() == Status::stopped ? "" : "error: ", error.what());
    });
    return static_cast<int>(error.status());
  }
}
