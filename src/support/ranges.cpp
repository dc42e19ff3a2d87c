#include "support/ranges.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/text.hpp"

namespace betwixt {

bool contains(Range range, double value) {
  return (value > range.low || (range.with_low && value == range.low)) &&
         (value < range.high || (range.with_high && value == range.high));
}

std::string in_words(Range range) {
  std::string text =
      fmt::format("a number {} {}", range.with_low ? "of at least" : "above", range.low);
  if (!std::isinf(range.high))
    text += fmt::format(" and {} {}", range.with_high ? "at most" : "below", range.high);
  return text;
}

std::optional<std::uint64_t> parse_whole_number(std::string_view text) {
  if (const auto count = parse_count(text)) return *count <= INT64_MAX ? count : std::nullopt;
  const double real = parse_real(text).value_or(-1);
  if (real >= 0 && real < 0x1p63 && real == std::floor(real))
    return static_cast<std::uint64_t>(real);
  return std::nullopt;
}

std::string whole_numbers_in_words(std::uint64_t least, std::uint64_t most) {
  return fmt::format("a whole number from {} to {}", with_commas(least), with_commas(most));
}

}  // namespace betwixt
