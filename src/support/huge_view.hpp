// Shared memory comes in small pages on most hosts, and a step to a random node then also waits for
// the page tables. From Linux 6.1 on, a process can ask for huge ones, but only through a mapping
// that lies on their grid as its file does. MPI's do not, so this is a second one that does.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace betwixt {

class HugeView {
 public:
  /// Of `shared` memory, which must outlive it. Where there can be no such view, it is that memory.
  explicit HugeView(std::span<std::byte> shared);

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }
  /// Once the memory is written. A kernel that cannot do it leaves the pages as they are.
  void ask_for_huge_pages() const;

 private:
  std::span<std::byte> bytes_;
  std::span<std::byte> pages_;  ///< empty without a mapping of its own
  std::shared_ptr<void> mapping_;
};

}  // namespace betwixt
