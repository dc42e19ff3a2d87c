// What the launcher of this process says in the environment. Reading it needs no MPI.
#pragma once

#include <cstdint>
#include <string_view>

namespace betwixt {

struct Launcher {
  std::string_view name;  ///< for messages
  std::uint64_t rank = 0;
  std::uint64_t size = 1;
  bool tells_size = true;   ///< otherwise `size` is the least that it can be
  bool serves_mpi = false;  ///< whether MPI can find the other ranks through it

  [[nodiscard]] bool started_one() const { return tells_size && size == 1; }
};

/// Launchers nest, and pass each other's variables on. This is the one that started this process,
/// or a wrapper around it. Without one, it is a launch of one rank that does not serve MPI.
Launcher innermost_launcher();

}  // namespace betwixt
