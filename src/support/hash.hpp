#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

struct XXH3_state_s;

namespace betwixt {

/// A 128-bit digest (XXH3) of everything that was added.
class Digest {
 public:
  Digest();

  template <class T>
  Digest& add(std::span<const T> values) {
    add_bytes(std::as_bytes(values));
    return *this;
  }
  /// 32 hexadecimal digits.
  [[nodiscard]] std::string hex() const;

 private:
  void add_bytes(std::span<const std::byte> bytes);

  std::shared_ptr<XXH3_state_s> state_;
};

}  // namespace betwixt
