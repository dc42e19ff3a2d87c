#include "support/library_mutex.hpp"

#include <pthread.h>

#include <array>
#include <new>

namespace betwixt {

std::recursive_mutex& library_mutex(Library library) {
  static std::array<std::recursive_mutex, 2> locks;
  [[maybe_unused]] static const int registered = pthread_atfork(
      [] {
        for (std::recursive_mutex& lock : locks) lock.lock();
      },
      [] {
        for (std::recursive_mutex& lock : locks) lock.unlock();
      },
      // In the child the thread has another number, and so cannot unlock.
      [] {
        for (std::recursive_mutex& lock : locks) new (&lock) std::recursive_mutex;
      });
  return locks.at(static_cast<std::size_t>(library));
}

}  // namespace betwixt
