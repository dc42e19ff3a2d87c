#include <cstdlib>

#include "cli/command.hpp"
#include "jobs/signals.hpp"

int main(int argc, char** argv) {
  betwixt::World world;
  try {
    betwixt::catch_early_signals();
    world = betwixt::World::launched();
    betwixt::run_command_line({argv + 1, argv + argc}, world);
    return EXIT_SUCCESS;
  } catch (const std::exception&) {
    return world.report(betwixt::current_error());
  }
}
