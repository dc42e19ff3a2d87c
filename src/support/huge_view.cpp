#include "support/huge_view.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdint>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>

namespace betwixt {
namespace {

constexpr std::size_t huge_page_bytes = std::size_t{1} << 21;
/// MADV_COLLAPSE, which older headers lack.
constexpr int collapse = 25;

/// Where in its file a range of memory starts, if it lies within one shared mapping.
std::optional<std::uintptr_t> offset_in_file(std::span<std::byte> memory) {
  const auto address = reinterpret_cast<std::uintptr_t>(memory.data());
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::uintptr_t start = 0;
    std::uintptr_t end = 0;
    std::uintptr_t offset = 0;
    char dash = 0;
    std::string rights;
    std::istringstream(line) >> std::hex >> start >> dash >> end >> rights >> offset;
    if (start <= address && address + memory.size() <= end && rights == "rw-s")
      return offset + (address - start);
  }
  return std::nullopt;
}

}  // namespace

HugeView::HugeView(std::span<std::byte> shared) : bytes_(shared) {
  // A second mapping would count against a limit on the address space.
  rlimit space{};
  if (shared.size() < 2 * huge_page_bytes || getrlimit(RLIMIT_AS, &space) != 0 ||
      space.rlim_cur != RLIM_INFINITY)
    return;
  const std::optional<std::uintptr_t> offset = offset_in_file(shared);
  if (!offset) return;
  const std::size_t lead = *offset % static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t size = lead + shared.size();
  const std::size_t reserved = size + huge_page_bytes;
  void* const room = mmap(nullptr, reserved, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) return;  // NOLINT(performance-no-int-to-ptr)
  std::shared_ptr<void> mapping(room, [reserved](void* start) { munmap(start, reserved); });
  std::byte* const start =
      static_cast<std::byte*>(room) +
      (*offset - lead - reinterpret_cast<std::uintptr_t>(room)) % huge_page_bytes;
  // An old size of 0 maps the same pages again. Some MPI libraries replace mremap() with one that
  // loses the last argument.
  if (syscall(SYS_mremap, shared.data() - lead, 0UL, size, MREMAP_MAYMOVE | MREMAP_FIXED, start) ==
      -1)
    return;
  mapping_ = std::move(mapping);
  pages_ = {start, size};
  bytes_ = pages_.subspan(lead);
}

void HugeView::ask_for_huge_pages() const {
  if (!pages_.empty()) madvise(pages_.data(), pages_.size(), collapse);
}

}  // namespace betwixt
