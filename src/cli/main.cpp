#include <cstdlib>

#include "cli/command.hpp"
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
    launch.join();
    spare_address_space();
    run_command_line({argv + 1, argv + argc}, launch);
    return EXIT_SUCCESS;
  } catch (const std::exception&) {
    const Error error = current_error();
    const int status = static_cast<int>(error.status());
    launch.end_with(status, [&] {
      Terminal::print(error.status() == Status::stopped ? "" : "error: ", error.what());
    });
    return status;
  }
}
