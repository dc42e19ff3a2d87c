// A figure, and its drawing by gnuplot.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace betwixt {

/// All text here but the caption reaches gnuplot, so it must be the program's own, never a user's.
struct Figure {
  enum class Style { line, marked_line, points, error_bars };

  struct Curve {
    std::string title;
    std::vector<std::array<double, 4>> points;  ///< x, y, and for error bars the two ends
    Style style = Style::line;
  };

  struct Axis {
    std::string title;
    bool logarithmic = false;
    bool whole_numbers = false;
    bool reversed = false;
  };

  std::string name;  ///< for its files
  std::string caption;
  Axis x;
  Axis y;
  std::vector<Curve> curves{};

  /// Drops the points that the axes cannot show, and the curves that are then empty.
  void tidy();
  [[nodiscard]] std::string data() const;
  /// Draws `<stem>.svg` from `<stem>.dat`.
  [[nodiscard]] std::string script(const std::string& stem) const;
  /// Nothing if gnuplot is not installed.
  [[nodiscard]] std::optional<std::string> draw() const;
};

}  // namespace betwixt
