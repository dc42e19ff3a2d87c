#include "measures/parameters.hpp"

#include <cmath>

#include "support/error.hpp"
#include "support/ranges.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using Type = TypedField::Type;

bool is_given(const Parameters& given, std::string_view name) {
  const Value* const value = given.values.find(name);
  return value != nullptr && *value != Value(false);
}

std::vector<std::string> choices_of(const Field& field) {
  const std::vector<std::string_view> choices = words(field.choices);
  return {choices.begin(), choices.end()};
}

void check_reals(const Field& field, const std::string& text) {
  const std::vector<double> values = parse_reals(text);
  const bool valid =
      std::ranges::all_of(values, [&](double x) { return contains(field.range, x); });
  if (valid && std::ranges::adjacent_find(values, std::greater_equal()) == values.end()) return;
  refuse("`{}` must be a rising list with commas, such as 400,800,1600, and each {}; not {}",
         field.name, in_words(field.range), excerpt(text));
}

}  // namespace

Table TypedField::empty_table() const {
  if (type == Type::nodes) return std::vector<Node>();
  return type == Type::weights ? Table(NodeWeights()) : Table(std::vector<Trip>());
}

std::vector<double> parse_reals(std::string_view text) {
  std::vector<double> values;
  for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    values.push_back(parse_real(trim(text.substr(start, end - start))).value_or(NAN));
  }
  return values;
}

std::string show_reals(std::span<const double> values) {
  std::vector<std::string> shown;
  for (const double value : values) shown.push_back(show(Value(value)));
  return join(shown, ",");
}

Value parse_value(const TypedField& field, std::string_view text) {
  if (field.type == Type::text || field.type == Type::reals) return lower(text);
  if (field.type == Type::real) {
    if (const auto real = parse_real(text)) return *real;
  } else if (const auto count = parse_whole_number(text)) {
    return static_cast<std::int64_t>(*count);
  }
  return std::string(text);
}

void check_value(const TypedField& field, const Value& value) {
  const Range range = field.range;
  const auto given = [&] { return excerpt(show(value)); };
  if (field.type == Type::reals) check_reals(field, show(value));
  if (field.type == Type::text && *field.choices != '\0') {
    const std::vector<std::string> choices = choices_of(field);
    if (std::find(choices.begin(), choices.end(), show(value)) != choices.end()) return;
    refuse("`{}` must be one of {}, not {}{}", field.name, join(choices, ", "), given(),
           suggestion(show(value), choices));
  }
  if (field.type == Type::real) {
    const auto* const real = std::get_if<double>(&value);
    if (real == nullptr || !contains(range, *real))
      refuse("`{}` must be {}, not {}", field.name, in_words(range), given());
  }
  if (field.type == Type::count) {
    const auto* const count = std::get_if<std::int64_t>(&value);
    const auto least = static_cast<std::int64_t>(range.low);
    const std::int64_t most =
        std::isinf(range.high) ? INT64_MAX : static_cast<std::int64_t>(range.high);
    if (count != nullptr && *count >= least && *count <= most) return;
    refuse(
        "`{}` must be {}, not {}", field.name,
        whole_numbers_in_words(static_cast<std::uint64_t>(least), static_cast<std::uint64_t>(most)),
        given());
  }
}

void exclude(const Parameters& given, const std::string& one, const std::string& other) {
  if (is_given(given, one) && is_given(given, other))
    refuse("`{}` and `{}` cannot be used together", one, other);
}

void forbid(const Parameters& given, std::string_view names, const std::string& what) {
  for (const std::string_view name : words(names)) {
    if (is_given(given, name)) refuse("`{}` does not belong to {}", name, what);
  }
}

}  // namespace betwixt
