#include "support/buffer.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

namespace betwixt {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t small_step = std::size_t{1} << 16;
constexpr std::size_t huge_page = std::size_t{1} << 21;

#if defined(BETWIXT_ASAN) || defined(__SANITIZE_THREAD__)
// The sanitizers watch the heap, and lose track of pages that are remapped.
constexpr std::size_t heap_limit = SIZE_MAX;
#else
constexpr std::size_t heap_limit = small_step;
#endif

bool on_heap(std::size_t size) {
  return size < heap_limit;
}

std::size_t rounded_up(std::size_t bytes) {
  const std::size_t step = on_heap(bytes)          ? cache_line
                           : bytes < huge_page / 2 ? small_step
                                                   : huge_page;
  return (bytes + step - 1) / step * step;
}

void* checked(void* block) {
  if (block == nullptr || block == MAP_FAILED)
    throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  return block;
}

void* allocate(std::size_t size) {
  if (on_heap(size)) return std::memset(checked(std::aligned_alloc(cache_line, size)), 0, size);
  return checked(mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
}

}  // namespace

Pages::~Pages() {
  on_heap(size_) ? std::free(data_) : static_cast<void>(munmap(data_, size_));
}

void Pages::resize(std::size_t bytes) {
  fence(0, size_);
  const std::size_t size = rounded_up(bytes);
  if (size == size_) return;
  if (on_heap(size) || on_heap(size_)) {
    Pages next;
    if (size > 0) next.data_ = allocate(size);
    next.size_ = size;
    if (size > 0 && size_ > 0) std::memcpy(next.data_, data_, std::min(size, size_));
    swap(next);
  } else {
    data_ = checked(mremap(data_, size_, size, MREMAP_MAYMOVE));
    size_ = size;
  }
  if (!on_heap(size) && size >= huge_page) madvise(data_, size_, MADV_HUGEPAGE);
}

}  // namespace betwixt
