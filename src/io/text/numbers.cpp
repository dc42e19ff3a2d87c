#include "io/text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "support/text.hpp"

namespace betwixt {
namespace {

std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

/// One to three digits, then `mark` and three digits, once or more.
bool is_grouped(std::string_view text, char mark) {
  text = without_sign(text);
  const std::size_t first = text.find(mark);
  if (first > 3 || !all_digits(text.substr(0, first)) || text[0] == '0') return false;
  for (text.remove_prefix(first); !text.empty(); text.remove_prefix(4)) {
    if (text.size() < 4 || text[0] != mark || !all_digits(text.substr(1, 3))) return false;
  }
  return true;
}

/// 0x1.8p+1, as graph-tool writes. Without the exponent it is more likely an address.
std::optional<double> parse_hexadecimal(std::string_view text) {
  const std::string digits = lower(without_sign(text));
  if (!digits.starts_with("0x") || digits.find('p') == std::string::npos || digits[2] == '-')
    return std::nullopt;
  double value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data() + 2, end, value, std::chars_format::hex);
  if (error != std::errc() || stop != end) return std::nullopt;
  return text[0] == '-' ? -value : value;
}

/// Without the narrow spaces or apostrophes that stand between thousands and nowhere else.
std::string without_gaps(std::string_view text) {
  std::string plain(text);
  for (const std::string_view gap : {"\u00A0", "\u202F", "\u2019", "'"}) {
    for (std::size_t at = 0; (at = plain.find(gap, at)) != std::string::npos;)
      plain.replace(at, gap.size(), " ");
  }
  if (is_grouped(plain.substr(0, plain.find_first_of(".,")), ' ')) std::erase(plain, ' ');
  return plain;
}

}  // namespace

bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

std::optional<WrittenNumber> parse_written_number(std::string_view text) {
  if (const auto plain = parse_real(text)) {
    if (std::ranges::find(text, '.') == text.end()) return {{*plain, Mark::none}};
    return {{*plain, is_grouped(text, '.') ? Mark::doubtful_point : Mark::point}};
  }
  const std::string_view body = without_sign(text);
  if (body.empty() || body.size() > 40 || !(is_digit(body[0]) || body[0] == ','))
    return std::nullopt;
  if (const auto value = parse_hexadecimal(text)) return {{*value, Mark::none}};
  std::string plain = without_gaps(text);
  const bool had_gaps = plain != text;
  const auto commas = std::ranges::count(plain, ',');
  Mark mark = Mark::none;
  if (commas == 1 && !had_gaps && is_grouped(plain, ',')) {
    mark = Mark::doubtful_comma;
  } else if (is_grouped(plain.substr(0, plain.find('.')), ',')) {
    mark = Mark::point;
    std::erase(plain, ',');
  } else if (commas == 1) {
    mark = Mark::comma;
    if (is_grouped(plain.substr(0, plain.find(',')), '.')) std::erase(plain, '.');
  }
  std::ranges::replace(plain, ',', '.');
  const auto value = parse_real(plain);
  if (!value) return std::nullopt;
  return {{*value, mark}};
}

double as_thousands(double value) {
  return std::round(value * 1000);
}

std::optional<double> parse_local_number(std::string_view text, bool comma_is_decimal) {
  const auto number = parse_written_number(text);
  if (!number) return std::nullopt;
  return number->mark == Mark::doubtful_comma && !comma_is_decimal ? as_thousands(number->value)
                                                                   : number->value;
}

bool is_number(std::string_view text) {
  return parse_written_number(text).has_value();
}

bool is_fraction(std::string_view text) {
  const auto value = parse_local_number(text, false);
  return value && std::isfinite(*value) && *value != std::floor(*value);
}

std::optional<std::string> plain_spelling(std::string_view text, bool loosely) {
  const std::string sign = text.starts_with('-') ? "-" : "";
  text.remove_prefix(sign.size());
  if (text.empty() || !is_digit(text[0]) || text.size() > 40) return std::nullopt;
  std::string digits(text);
  if (loosely && is_grouped(digits, ',')) std::erase(digits, ',');
  std::int64_t exponent = 0;
  if (const std::size_t at = digits.find_first_of("eE"); at != std::string::npos) {
    const std::string_view power = text.substr(at + 1);
    const auto value = parse_count(power.substr(power.starts_with('+') ? 1 : 0));
    if (!value || *value > 30 || !(loosely || power.starts_with('+'))) return std::nullopt;
    exponent = static_cast<std::int64_t>(*value);
    digits.resize(at);
  }
  const std::size_t mark = std::min(digits.find_first_of(loosely ? ".," : "."), digits.size());
  if ((digits[0] == '0' && mark > 1) || mark + 1 == digits.size()) return std::nullopt;
  digits.erase(mark, 1);
  const std::size_t whole = mark + static_cast<std::size_t>(exponent);
  if (!all_digits(digits) || digits.find_first_not_of('0', whole) != std::string::npos)
    return std::nullopt;
  digits.resize(whole, '0');
  digits.erase(0, digits.find_first_not_of('0'));
  return digits.empty() ? "0" : sign + digits;
}

double DecimalMarks::read(std::string_view text, std::size_t index, std::uint64_t line) {
  const auto [value, mark] = parse_written_number(text).value_or(WrittenNumber{NAN, Mark::none});
  saw_decimal_comma_ |= mark == Mark::comma;
  saw_decimal_point_ |= mark == Mark::point;
  if (mark == Mark::doubtful_comma || mark == Mark::doubtful_point) {
    AmbiguousNumbers& ambiguous = mark == Mark::doubtful_comma ? commas_ : points_;
    if (ambiguous.places.empty()) ambiguous = {{}, excerpt(text), line};
    if (ambiguous.places.size() <= index) ambiguous.places.resize(2 * index + 1);
    ambiguous.places[index] = true;
  }
  return value;
}

void DecimalMarks::AmbiguousNumbers::warn(std::span<const double> values, bool decimal,
                                          const std::string& where, Remarks& remarks) const {
  if (places.empty()) return;
  const double value =
      values[static_cast<std::size_t>(std::ranges::find(places, true) - places.begin())];
  remarks.warn(
      "the weight {}{} on line {} was read as {}, and could be {}; `decimal` comma or `decimal` "
      "point settles it",
      first, where, line, value, decimal ? as_thousands(value) : value / 1000);
}

void DecimalMarks::doubt_points(std::span<const double> values, const std::string& where,
                                Remarks& remarks) const {
  if (!saw_decimal_comma_ && !saw_decimal_point_) points_.warn(values, true, where, remarks);
}

void DecimalMarks::settle(std::span<double> values, const std::string& told, bool usually_comma,
                          const std::string& where, Remarks& remarks) const {
  const bool is_told = !told.empty();
  const bool shown = saw_decimal_comma_ != saw_decimal_point_;
  const bool comma = is_told ? told == "comma" : shown ? saw_decimal_comma_ : usually_comma;
  const auto group = [&](const AmbiguousNumbers& ambiguous) {
    for (std::size_t i = 0; i < ambiguous.places.size(); ++i) {
      if (ambiguous.places[i]) values[i] = as_thousands(values[i]);
    }
  };
  const auto warn = [&](const AmbiguousNumbers& ambiguous, bool decimal) {
    if (!is_told) ambiguous.warn(values, decimal, where, remarks);
  };
  if (!comma) group(commas_);
  if (!shown) warn(commas_, comma);
  if (shown && !is_told && !comma && !commas_.places.empty())
    remarks.note("other weights have decimal points, so the comma in {} marks thousands",
                 commas_.first);
  if (comma && (is_told || shown)) {
    group(points_);
    warn(points_, false);
  }
}

}  // namespace betwixt
