#include "jobs/signals.hpp"

#include <atomic>
#include <csignal>

namespace betwixt {
namespace {

std::atomic<int> received = 0;

void handle(int signal, int flags) {
  struct sigaction action {};
  action.sa_handler = [](int number) { received = number; };
  action.sa_flags = SA_RESTART | flags;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void catch_early_signals() {
  handle(SIGUSR1, 0);
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

void catch_termination() {
  handle(SIGTERM, 0);
  handle(SIGINT, static_cast<int>(SA_RESETHAND));
}

std::string_view stop_signal() {
  const int signal = received;
  if (signal == 0) return "";
  return signal == SIGUSR1 ? "SIGUSR1" : signal == SIGTERM ? "SIGTERM" : "SIGINT";
}

}  // namespace betwixt
