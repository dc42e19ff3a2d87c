// Small helpers for reading and showing text.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace betwixt {

inline bool is_blank(char c) {
  return c == ' ' || c == '\t';
}
inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Without blanks, line ends and no-break spaces at either end.
std::string_view trim(std::string_view text);
/// ASCII letters in lower case.
std::string lower(std::string_view text);
bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices);

/// Removes the first blank-separated word from `text` and returns it; empty when none is left.
std::string_view take_word(std::string_view& text);
std::vector<std::string_view> words(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);
/// "a, b and c", with a count in place of those past the eighth.
std::string listed(std::span<const std::string> parts);

/// These read the whole text or give nothing.
std::optional<double> parse_real(std::string_view text);
std::optional<std::uint64_t> parse_count(std::string_view text);
/// Only an integer that prints back as the same text: not 007, +7 or -0.
std::optional<std::int64_t> parse_plain_integer(std::string_view text);

/// With control characters escaped, so that it stays on one line and cannot steer a terminal.
std::string printable(std::string_view text);
/// Printable, and cut after so many characters.
std::string shortened(std::string_view text, std::size_t characters);
/// Printable, shortened and in quotes, for a message.
std::string excerpt(std::string_view text);

/// Whether a spreadsheet would run this text as a formula.
bool is_formula(std::string_view text);

/// Safe in XML and HTML, between tags or in an attribute.
std::string escape_markup(std::string_view text);
/// The first half of that, for a library that escapes the markup itself.
std::string fit_for_xml(std::string_view text);

/// " (did you mean X?)" for the choice nearest to `typed`, or nothing when none is near.
std::string suggestion(std::string_view typed, std::span<const std::string> choices);

/// 1234567 as "1,234,567".
std::string with_commas(std::uint64_t count);
/// "1 node", "2 nodes".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace betwixt
