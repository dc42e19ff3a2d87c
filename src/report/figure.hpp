// A figure, and its drawing by gnuplot.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace betwixt {

/// Any text here may be a user's. It reaches gnuplot as a string that can hold nothing else.
struct Figure {
  enum class Style { line, marked_line, points, error_bars, line_with_bars, mark, guide };

  struct Curve {
    std::string title;
    std::vector<std::array<double, 4>> points;  ///< x, y, and for error bars the two ends
    Style style = Style::line;

    [[nodiscard]] bool has_bars() const {
      return style == Style::error_bars || style == Style::line_with_bars;
    }
  };

  struct Axis {
    std::string title;
    bool logarithmic = false;
    bool whole_numbers = false;
    bool reversed = false;
    std::vector<std::string> names{};  ///< in place of the numbers 1, 2, ...
    bool whole_decades =
        false;  ///< it goes from one power of ten to another, however narrow its data
  };

  std::string name;  ///< for its files
  std::string caption;
  Axis x;
  Axis y;
  std::vector<Curve> curves{};
  std::string title{};  ///< what it is of, for when it stands alone

  /// Drops the points that the axes cannot show, and the curves that are then empty.
  void tidy();
  [[nodiscard]] std::string data() const;
  /// Draws `<stem>.svg` from `<stem>.dat`.
  [[nodiscard]] std::string script(const std::string& stem) const;
  /// Nothing if gnuplot is not installed.
  [[nodiscard]] std::optional<std::string> draw() const;
};

/// Broken between words into at most so many lines, of at most so many columns.
std::vector<std::string> wrapped(std::string_view text, std::size_t columns, std::size_t lines);

}  // namespace betwixt
