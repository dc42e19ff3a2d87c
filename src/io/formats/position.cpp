#include "io/formats/position.hpp"

#include <algorithm>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Both coordinates in one attribute.
constexpr std::size_t both_axes = 4;

std::optional<std::size_t> axis_named(std::string_view name) {
  const std::string key = column_key(name);
  if (is_one_of(key, {"x", "xcoord", "coordx", "xcoordinate", "posx", "xpos"})) return 0;
  if (is_one_of(key, {"y", "ycoord", "coordy", "ycoordinate", "posy", "ypos"})) return 1;
  if (is_one_of(key, {"lon", "lng", "long", "longitude"})) return 2;
  if (is_one_of(key, {"lat", "latitude"})) return 3;
  if (is_one_of(key, {"pos", "position"})) return both_axes;
  return std::nullopt;
}

}  // namespace

bool Position::takes(std::string_view name) {
  return axis_named(name).has_value();
}

void Position::offer(std::string_view name, std::string_view value) {
  const auto axis = axis_named(name);
  if (!axis) return;
  if (*axis != both_axes) {
    values_.at(*axis) = parse_local_number(trim(value)).value_or(NAN);
    return;
  }
  // Such as "1.5, 2", "(1.5, 2)" or "array([1.5, 2.])".
  std::string plain(value.substr(value.starts_with("array") ? 5 : 0, 200));
  std::ranges::replace_if(
      plain, [](char c) { return std::string_view("()[],").find(c) != std::string_view::npos; },
      ' ');
  const auto parts = words(plain);
  if (parts.size() < 2 || parts.size() > 3 || !std::isnan(values_[0])) return;
  offer("x", parts[0]);
  offer("y", parts[1]);
}

std::optional<std::array<double, 2>> Position::point() const {
  for (const std::size_t x : {0U, 2U}) {
    if (std::isfinite(values_.at(x)) && std::isfinite(values_.at(x + 1)))
      return std::array{values_.at(x), values_.at(x + 1)};
  }
  return std::nullopt;
}

}  // namespace betwixt
