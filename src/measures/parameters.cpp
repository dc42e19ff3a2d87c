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

}  // namespace

Value parse_value(const TypedField& field, std::string_view text) {
  if (field.type == Type::text) return lower(text);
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
  if (field.type == Type::text) {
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
