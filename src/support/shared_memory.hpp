// Memory that the processes of a host share, as a file in /dev/shm. MPI's shared windows would do
// the same, but a site's choice of MPI components can rule them out.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace betwixt {

class SharedMemory {
 public:
  /// Makes a file of `size` bytes, and returns its path, which the caller must unlink. The path is
  /// empty if there is no room for that and `spare` bytes more.
  static std::string create(std::size_t size, std::size_t spare);
  /// Nothing if this process cannot open or map the file.
  static std::optional<SharedMemory> map(const std::string& path, std::size_t size);

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }
  /// For one process, before anything is written. Interleaves the memory over the NUMA nodes.
  void place_pages() const;
  /// For each process. Shared memory comes in small pages on most hosts, and a step to a random
  /// node then also waits for the page tables. This needs Linux 6.1, and does nothing before that.
  void ask_for_huge_pages() const;

 private:
  std::span<std::byte> bytes_;
  std::shared_ptr<void> mapping_;
};

}  // namespace betwixt
