#include "jobs/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>

#include "io/output_lock.hpp"

namespace betwixt {
namespace {

std::atomic<StopCause> received = StopCause::none;
std::atomic<std::chrono::steady_clock::time_point> last_interrupt;

void set_handler(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  sigaction(signal, &action, nullptr);
}

void die_tidily(int signal) {
  OutputLock::remove_files_now();
  set_handler(signal, SIG_DFL);
  static_cast<void>(raise(signal));
  // The first process of a container outlives its own signal.
  _exit(128 + signal);
}

void note_request(int signal) {
  if (signal == SIGINT) {
    // timeout sends one signal twice: to the process, and then to its group.
    const auto now = std::chrono::steady_clock::now();
    if (received == StopCause::sigint &&
        now - last_interrupt.load() > std::chrono::milliseconds(200))
      die_tidily(signal);
    last_interrupt = now;
  }
  received = signal == SIGUSR1   ? StopCause::sigusr1
             : signal == SIGTERM ? StopCause::sigterm
                                 : StopCause::sigint;
}

}  // namespace

void catch_early_signals() {
  set_handler(SIGUSR1, note_request);
  for (const int signal : {SIGTERM, SIGINT}) {
    // A shell shields the jobs in its background from Ctrl-C.
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) set_handler(signal, die_tidily);
  }
  set_handler(SIGXFSZ, SIG_IGN);
}

void catch_termination() {
  set_handler(SIGTERM, note_request);
  set_handler(SIGINT, note_request);
}

StopCause signal_received() {
  return received;
}

}  // namespace betwixt
