// The instruction set of the vector kernels. The binary has them all, and each run picks one.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace betwixt {

class Simd {
 public:
  /// The best that this processor can run.
  Simd();
  /// One of available(), or "auto". Refuses any other name.
  explicit Simd(std::string_view name);

  /// Best first: avx512, avx2, sse4, scalar.
  static std::vector<std::string> available();

  [[nodiscard]] std::string name() const;

  /// This instruction set's entry in a table made by HWY_EXPORT. Highway's own dispatch will not
  /// do: its choice is global, and concurrent runs may differ.
  template <class Function, std::size_t Size>
  [[nodiscard]] Function pick(const Function (&table)[Size]) const {
    return table[Size == 1 ? 0 : table_index_];
  }

 private:
  std::int64_t target_ = 0;
  std::size_t table_index_ = 0;
};

}  // namespace betwixt
