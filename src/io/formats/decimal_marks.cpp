#include "io/formats/decimal_marks.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/numbers.hpp"
#include "support/text.hpp"

namespace betwixt {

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
  const double value = values[static_cast<std::size_t>(
      std::find(places.begin(), places.end(), true) - places.begin())];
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
