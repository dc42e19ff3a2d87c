// For the libraries that serve one thread of the process at a time.
#pragma once

#include <cstdint>
#include <mutex>

namespace betwixt {

/// A thread that needs both takes them in this order.
enum class Library : std::uint8_t { hdf5, metis };

/// A fork waits for these locks, since the child would otherwise get a library in the middle of its
/// work, and a lock that nobody is left to release.
std::recursive_mutex& library_mutex(Library library);

}  // namespace betwixt
