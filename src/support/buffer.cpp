#include "support/buffer.hpp"

#include <sys/mman.h>

#include <new>

namespace betwixt {

Pages::~Pages() {
  if (data_ != nullptr) munmap(data_, size_);
}

void Pages::resize(std::size_t bytes) {
  constexpr std::size_t small_step = std::size_t{1} << 16;
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  const bool huge = bytes >= huge_page / 2;
  const std::size_t step = huge ? huge_page : small_step;
  const std::size_t size = (bytes + step - 1) / step * step;
  if (size == size_) return;
  if (size == 0) {
    *this = Pages();
    return;
  }
  void* const moved = data_ == nullptr ? mmap(nullptr, size, PROT_READ | PROT_WRITE,
                                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                                       : mremap(data_, size_, size, MREMAP_MAYMOVE);
  if (moved == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  data_ = moved;
  size_ = size;
  if (huge) madvise(data_, size_, MADV_HUGEPAGE);
}

}  // namespace betwixt
