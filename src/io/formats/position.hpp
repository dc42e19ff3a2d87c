// Where a node lies, from whichever of its attributes tell.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string_view>

namespace betwixt {

class Position {
 public:
  /// Takes an attribute such as x, y, lon or latitude, and ignores any other. Where a node has
  /// both kinds, x and y win.
  void offer(std::string_view name, std::string_view value);
  /// Whether offer() takes an attribute of this name.
  static bool takes(std::string_view name);

  /// Nothing unless both are finite numbers.
  [[nodiscard]] std::optional<std::array<double, 2>> point() const;

 private:
  std::array<double, 4> values_{NAN, NAN, NAN, NAN};  ///< x, y, longitude and latitude
};

}  // namespace betwixt
