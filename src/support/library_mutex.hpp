// For HDF5, which serves one thread of the process at a time.
#pragma once

#include <mutex>

namespace betwixt {

/// A fork waits for this lock, since the child would otherwise get the library in the middle of its
/// work, and a lock that nobody is left to release.
std::recursive_mutex& library_mutex();

}  // namespace betwixt
