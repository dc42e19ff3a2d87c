#include "support/library_mutex.hpp"

#include <pthread.h>

#include <new>

namespace betwixt {

std::recursive_mutex& library_mutex() {
  static std::recursive_mutex lock;
  [[maybe_unused]] static const int registered =
      pthread_atfork([] { lock.lock(); }, [] { lock.unlock(); },
                     // In the child the thread has another number, and so cannot unlock.
                     [] { new (&lock) std::recursive_mutex; });
  return lock;
}

}  // namespace betwixt
