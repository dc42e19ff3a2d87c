// For a library that serves one thread of the process at a time.
#pragma once

#include <pthread.h>

#include <mutex>
#include <new>

namespace betwixt {

/// One lock for each `Tag`. A fork waits for it, since the child would otherwise get the library in
/// the middle of its work, and a lock that nobody is left to release.
template <class Tag>
std::recursive_mutex& turns() {
  static std::recursive_mutex only;
  // In the child the thread has another number, and so cannot unlock.
  [[maybe_unused]] static const int registered = pthread_atfork(
      [] { only.lock(); }, [] { only.unlock(); }, [] { new (&only) std::recursive_mutex; });
  return only;
}

}  // namespace betwixt
