// Storage for the large arrays: Buffer while they are written, Array once they are only read.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#if defined(__SANITIZE_ADDRESS__)
#define BETWIXT_ASAN
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define BETWIXT_ASAN
#endif
#endif
#ifdef BETWIXT_ASAN
#include <sanitizer/asan_interface.h>
#endif

namespace betwixt {

/// Starts to load what will be needed soon. The empty statement keeps GCC from dropping a function
/// that does nothing else.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

/// Zero-filled memory that starts at a cache line. Large blocks come straight from the kernel, in
/// huge pages where it can: they grow without being copied, and cost nothing until they are
/// touched. Small ones come from the heap, since a call to the kernel takes longer than a small
/// graph does.
class Pages {
 public:
  Pages() = default;
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  Pages(Pages&& other) noexcept { swap(other); }
  Pages& operator=(Pages&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Pages();

  /// Keeps the contents, perhaps at a new address. Throws std::bad_alloc.
  void resize(std::size_t bytes);
  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Tells AddressSanitizer that only the first `now` bytes may be used, where `before` could be.
  void fence([[maybe_unused]] std::size_t before, [[maybe_unused]] std::size_t now) const {
#ifdef BETWIXT_ASAN
    const char* const start = static_cast<const char*>(data_);
    if (now > before) __asan_unpoison_memory_region(start + before, now - before);
    if (now < before) __asan_poison_memory_region(start + now, before - now);
#endif
  }

 private:
  void swap(Pages& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  void* data_ = nullptr;
  std::size_t size_ = 0;
};

/// A vector of plain values on Pages. Unlike std::vector it never holds two copies while it grows,
/// and resize() writes nothing: elements are zero the first time and stale after a shrink.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : size_(size) { reallocate(bytes()); }
  Buffer(std::size_t size, const T& value) : Buffer(size) { std::fill(begin(), end(), value); }
  explicit Buffer(std::span<const T> values) : Buffer(values.size()) {
    std::copy(values.begin(), values.end(), begin());
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  Buffer(Buffer&& other) noexcept
      : pages_(std::move(other.pages_)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    pages_ = std::move(other.pages_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer() = default;

  void reserve(std::size_t count) {
    if (count * sizeof(T) > pages_.size()) {
      reallocate(std::max(count * sizeof(T), pages_.size() + pages_.size() / 2));
    }
  }
  void resize(std::size_t count) {
    reserve(count);
    pages_.fence(bytes(), count * sizeof(T));
    size_ = count;
  }
  void shrink_to_fit() { reallocate(bytes()); }
  void clear() { resize(0); }
  void push_back(T value) {
    resize(size_ + 1);
    data()[size_ - 1] = value;
  }
  void append(std::span<const T> values) {
    resize(size_ + values.size());
    std::copy(values.begin(), values.end(), end() - values.size());
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t bytes() const { return size_ * sizeof(T); }
  [[nodiscard]] T* data() { return static_cast<T*>(pages_.data()); }
  [[nodiscard]] const T* data() const { return static_cast<const T*>(pages_.data()); }
  [[nodiscard]] T* begin() { return data(); }
  [[nodiscard]] T* end() { return data() + size_; }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + size_; }
  T& operator[](std::size_t index) {
    assert(index < size_);
    return data()[index];
  }
  const T& operator[](std::size_t index) const {
    assert(index < size_);
    return data()[index];
  }

 private:
  void reallocate(std::size_t capacity) {
    pages_.resize(capacity);
    pages_.fence(pages_.size(), bytes());
  }

  Pages pages_;
  std::size_t size_ = 0;
};

/// A read-only array that is cheap to copy. It lies in a Buffer of its own, or in memory that the
/// ranks of a host share.
template <class T>
class Array : public std::span<const T> {
 public:
  Array() = default;
  Array(Buffer<T>&& buffer)  // NOLINT(google-explicit-constructor): it only freezes the buffer
      : Array(std::make_shared<const Buffer<T>>(std::move(buffer))) {}
  /// Views memory that outlives the array.
  explicit Array(std::span<const T> borrowed) : std::span<const T>(borrowed) {}

 private:
  explicit Array(const std::shared_ptr<const Buffer<T>>& owner)
      : std::span<const T>(owner->data(), owner->size()), owner_(owner) {}

  std::shared_ptr<const void> owner_;
};

}  // namespace betwixt
