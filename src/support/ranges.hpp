// The numbers that an option takes, tested and put into words.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "betwixt/options.hpp"

namespace betwixt {

using v2::Range;

bool contains(Range range, double value);
/// "a number above 0 and at most 1"
std::string in_words(Range range);

/// Below 2^63. It may be written as 1e6.
std::optional<std::uint64_t> parse_whole_number(std::string_view text);
/// "a whole number from 1 to 1,000"
std::string whole_numbers_in_words(std::uint64_t least, std::uint64_t most);

}  // namespace betwixt
