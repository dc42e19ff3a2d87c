#include "support/shared_memory.hpp"

#include <fcntl.h>
#include <linux/mempolicy.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <bitset>
#include <cstdint>
#include <cstdlib>

namespace betwixt {
namespace {

constexpr std::size_t huge_page_bytes = std::size_t{1} << 21;
/// MADV_COLLAPSE, which older headers lack.
constexpr int collapse = 25;

}  // namespace

std::string SharedMemory::create(std::size_t size, std::size_t spare) {
  // Where a site has moved Open MPI's shared windows, the graph goes too.
  const char* const chosen = std::getenv("OMPI_MCA_osc_sm_backing_directory");
  const std::string folder = chosen != nullptr ? chosen : "/dev/shm";
  // Writing past the room of the folder would raise SIGBUS.
  struct statvfs room {};
  if (statvfs(folder.c_str(), &room) != 0 || room.f_bavail * room.f_frsize < size + spare)
    return "";
  std::string path = folder + "/betwixt-XXXXXX";
  const int file = mkostemp(path.data(), O_CLOEXEC);
  if (file < 0) return "";
  const bool sized = ftruncate(file, static_cast<off_t>(size)) == 0;
  close(file);
  if (!sized) unlink(path.c_str());
  return sized ? path : "";
}

std::optional<SharedMemory> SharedMemory::map(const std::string& path, std::size_t size) {
  // NOLINTBEGIN(performance-no-int-to-ptr)
  const std::size_t reserved = size + huge_page_bytes;
  void* const room = mmap(nullptr, reserved, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) return std::nullopt;
  SharedMemory memory;
  memory.mapping_ = {room, [reserved](void* start) { munmap(start, reserved); }};
  // Only a mapping that starts at a huge page can have huge pages.
  memory.bytes_ = {
      static_cast<std::byte*>(room) + -reinterpret_cast<std::uintptr_t>(room) % huge_page_bytes,
      size};
  const int file = open(path.c_str(), O_RDWR | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  const bool mapped = mmap(memory.bytes_.data(), size, PROT_READ | PROT_WRITE,
                           MAP_SHARED | MAP_FIXED, file, 0) != MAP_FAILED;
  // NOLINTEND(performance-no-int-to-ptr)
  close(file);
  return mapped ? std::optional(memory) : std::nullopt;
}

void SharedMemory::place_pages() const {
  // Both calls fail on a kernel without NUMA, and in some containers. Pages then lie where they
  // may.
  std::bitset<4096> allowed;
  syscall(SYS_get_mempolicy, nullptr, &allowed, allowed.size(), nullptr, MPOL_F_MEMS_ALLOWED);
  syscall(SYS_mbind, bytes_.data(), bytes_.size(), MPOL_INTERLEAVE, &allowed, allowed.size(), 0);
  // The kernel puts a huge page on the node that has most of its small pages, and on the first in a
  // tie. So touch only one small page of each, and let those take the nodes in turn.
  const std::size_t nodes = std::max<std::size_t>(allowed.count(), 1);
  const auto page_bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  for (std::size_t huge = 0; huge < bytes_.size() / huge_page_bytes; ++huge) {
    std::size_t page = huge * (huge_page_bytes / page_bytes);
    while (page % nodes != huge % nodes) ++page;
    if (page * page_bytes < bytes_.size()) bytes_[page * page_bytes] = std::byte{0};
  }
  ask_for_huge_pages();
}

void SharedMemory::ask_for_huge_pages() const {
  madvise(bytes_.data(), bytes_.size(), collapse);
}

}  // namespace betwixt
