#include "support/text.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "support/unicode.hpp"

namespace betwixt {
namespace {

template <class Integer>
std::optional<Integer> parse_whole(std::string_view text) {
  Integer value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// Control characters, separators of lines, and the marks that change the direction of writing.
bool steers(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x61C || code == 0x200E ||
         code == 0x200F || (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

/// XML has no way to write these.
bool is_unfit_for_xml(const Character& character) {
  const char32_t code = character.code;
  return !character.valid || code == 0xFFFE || code == 0xFFFF ||
         (code < 0x20 && code != '\n' && code != '\r' && code != '\t');
}

std::string spelled_out(const Character& character) {
  const std::uint32_t code = character.code;
  if (code == '\n' || code == '\r' || code == '\t')
    return code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t";
  return character.bytes.size() == 1 ? fmt::format("\\x{:02x}", code)
                                     : fmt::format("\\u{:04x}", code);
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  const auto is_space = [](char c) { return is_blank(c) || c == '\n' || c == '\r'; };
  while (!text.empty() && (is_space(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_space(text.front()) ? 1 : no_break_space.size());
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_space(text.back()) ? 1 : no_break_space.size());
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

std::string_view take_word(std::string_view& text) {
  std::size_t begin = 0;
  while (begin < text.size() && is_blank(text[begin])) ++begin;
  std::size_t end = begin;
  while (end < text.size() && !is_blank(text[end])) ++end;
  const std::string_view word = text.substr(begin, end - begin);
  text.remove_prefix(end);
  return word;
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> result;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) result.push_back(word);
  return result;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != parts.data()) result += separator;
    result += part;
  }
  return result;
}

std::string listed(std::span<const std::string> parts) {
  constexpr std::size_t most = 8;
  if (parts.size() < 2) return join(parts, "");
  const std::size_t shown = std::min(parts.size() - 1, most);
  return fmt::format(
      "{} and {}", join(parts.first(shown), ", "),
      shown + 1 == parts.size() ? parts.back() : with_commas(parts.size() - shown) + " more");
}

std::optional<double> parse_real(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = fast_float::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  return parse_whole<std::uint64_t>(text);
}

std::optional<std::int64_t> parse_plain_integer(std::string_view text) {
  if (text.starts_with("-0") || (text.starts_with('0') && text.size() > 1)) return std::nullopt;
  return parse_whole<std::int64_t>(text);
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character next = take_character(text);
    if (is_unfit_for_xml(next) || steers(next.code)) {
      result += spelled_out(next);
    } else {
      result += next.bytes;
    }
  }
  return result;
}

std::string shortened(std::string_view text, std::size_t characters) {
  std::string_view rest = text;
  for (std::size_t i = 0; i < characters && !rest.empty(); ++i) take_character(rest);
  return printable(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "" : "…");
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  const auto continues_character = [&] {
    return (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U;
  };
  while (length > 0 && length < text.size() && continues_character()) --length;
  return fmt::format("'{}{}'", printable(text.substr(0, length)),
                     length < text.size() ? "..." : "");
}

bool is_formula(std::string_view text) {
  return text.find_first_of("=+-@\t\r") == 0;
}

std::string fit_for_xml(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character next = take_character(text);
    result += is_unfit_for_xml(next) ? spelled_out(next) : std::string(next.bytes);
  }
  return result;
}

std::string escape_markup(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character next = take_character(text);
    if (is_unfit_for_xml(next)) {
      result += spelled_out(next);
    } else if (next.code == '&' || next.code == '<' || next.code == '>') {
      result += next.code == '&' ? "&amp;" : next.code == '<' ? "&lt;" : "&gt;";
    } else if (next.code == '"' || next.code == '\'' || steers(next.code)) {
      result += fmt::format("&#{};", static_cast<std::uint32_t>(next.code));
    } else {
      result += next.bytes;
    }
  }
  return result;
}

std::string suggestion(std::string_view typed, std::span<const std::string> choices) {
  const std::string wanted = lower(typed);
  std::size_t least = std::max<std::size_t>(2, wanted.size() / 3) + 1;
  std::string result;
  for (const std::string& choice : choices) {
    const bool is_start = wanted.size() >= 4 && choice.starts_with(wanted);
    const std::size_t distance = is_start ? 1 : edit_distance(wanted, lower(choice));
    if (distance < least) {
      least = distance;
      result = fmt::format(" (did you mean {}?)", choice);
    }
  }
  return result;
}

std::string with_commas(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

}  // namespace betwixt
