#include "report/figure.hpp"

#include <algorithm>
#include <cctype>
#include <cfloat>
#include <cmath>

#include "report/outside_tool.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace betwixt {
namespace {

/// A string for a script. Whatever gnuplot could act on is written as its code. Some versions copy
/// text into the SVG as it is, so the marks of XML become their wide forms.
std::string gnuplot_text(std::string_view text, std::size_t columns, std::size_t lines = 1) {
  std::string string;
  for (const std::string& line : wrapped(text, columns, lines)) {
    if (!string.empty()) string += "\\n";
    for (const char c : line) {
      const auto byte = static_cast<unsigned char>(c);
      if (const std::size_t mark = std::string_view("<>&\"\\").find(c); mark != std::string::npos) {
        string += std::array{"＜", "＞", "＆", "＂", "＼"}.at(mark);
      } else if (byte < '@' || byte >= 0x80 || byte == '_' || std::isalpha(byte) != 0) {
        // Those below @ do nothing in a string, and a code with a leading 0 may take a fourth
        // digit.
        string += c;
      } else {
        string += fmt::format("\\{:03o}", byte);
      }
    }
  }
  return '"' + string + '"';
}

std::string name_lines(char name, const std::vector<std::string>& names) {
  std::vector<std::string> tics;
  for (const std::string& each : names) {
    std::string text = gnuplot_text(each, std::max<std::size_t>(60 / names.size(), 6), 2);
    // A mark's text is a format.
    for (std::size_t at = 0; (at = text.find('%', at)) != std::string::npos; at += 2)
      text.insert(at, "%");
    tics.push_back(fmt::format("{} {}", text, tics.size() + 1));
  }
  return fmt::format("set {0}tics ({1})\nset {0}range [0.5:{2}.5]\n", name, join(tics, ", "),
                     names.size());
}

std::string axis_lines(char name, const Figure::Axis& axis, double least, double most) {
  std::string lines =
      fmt::format("set {}label {}{}\n", name, gnuplot_text(axis.title, name == 'x' ? 66 : 40, 2),
                  name == 'x' ? " offset 0,0.5" : "");
  if (!axis.names.empty()) return lines + name_lines(name, axis.names);
  double margin = most - least > 1e-6 * std::abs(most) ? (most - least) / 30
                  : most == 0 || axis.whole_numbers    ? 1
                                                       : std::abs(most) / 10;
  double low = least - (least == 0 && most == 0 ? 0.03 : margin);
  double high = most + margin;
  if (axis.logarithmic) {
    margin = std::max(1.1, std::pow(most / least, 1.0 / 30));
    low = least / margin;
    high = most * margin;
    if (axis.whole_decades) {
      low = std::pow(10, std::floor(std::log10(low)));
      high = std::pow(10, std::ceil(std::log10(high)));
    }
    // A range with no power of ten in it would get no marks.
    lines +=
        most / least < 20 && !axis.whole_decades
            ? fmt::format("set {}tics autofreq\n", name)
            : fmt::format("set logscale {0}\nset format {0} '%h'\nset {0}tics enhanced\n", name);
  }
  if (axis.whole_numbers && most - least <= 12) {
    lines += fmt::format("set {}tics 1\n", name);
  }
  return lines + fmt::format("set {}range [{:.8g}:{:.8g}]\n", name, axis.reversed ? high : low,
                             axis.reversed ? low : high);
}

}  // namespace

void Figure::tidy() {
  for (Curve& curve : curves) {
    std::erase_if(curve.points, [&](const auto& point) {
      return !std::isfinite(point[0]) || !std::isfinite(point[1]) ||
             (x.logarithmic && point[0] <= 0) || (y.logarithmic && point[1] <= 0);
    });
    if (curve.points.size() == 1 && curve.style == Style::line) curve.style = Style::marked_line;
  }
  std::erase_if(curves, [](const Curve& curve) { return curve.points.empty(); });
}

std::string Figure::data() const {
  std::string text;
  for (const Curve& curve : curves) {
    text += printable(fmt::format("# {}: {}, {}", curve.title, x.title, y.title)) + '\n';
    for (const auto& point : curve.points) {
      text += fmt::format("{:.8g} {:.8g}", point[0], point[1]);
      text += curve.has_bars() ? fmt::format(" {:.8g} {:.8g}\n", point[2], point[3]) : "\n";
    }
    text += "\n\n";
  }
  return text;
}

std::string Figure::script(const std::string& stem) const {
  // Okabe and Ito's colours, which colour-blind readers can tell apart, and three more.
  constexpr std::array colours = {"0072B2", "D55E00", "009E73", "CC79A7", "E69F00",
                                  "56B4E9", "000000", "882255", "999933", "888888"};
  constexpr std::array styles = {"lines lw 2",
                                 "linespoints lw 2 pt 7 ps 0.5",
                                 "points pt 7 ps 0.3",
                                 "yerrorbars pt 7 ps 0.5",
                                 "yerrorlines lw 1.5 pt 7 ps 0.5",
                                 "points pt 7 ps 1.1",
                                 "lines lw 1.2 dt 2"};
  std::array<double, 2> least = {DBL_MAX, DBL_MAX};
  std::array<double, 2> most = {-DBL_MAX, -DBL_MAX};
  std::string plots;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (const auto& point : curves[i].points) {
      for (std::size_t k = 0; k < (curves[i].has_bars() ? 4 : 2); ++k) {
        const std::size_t axis = std::min<std::size_t>(k, 1);
        least.at(axis) = std::min(least.at(axis), point.at(k));
        most.at(axis) = std::max(most.at(axis), point.at(k));
      }
    }
    plots += fmt::format(
        "{} '{}.dat' index {} with {} lc rgb '#{}' title {}", i == 0 ? "plot" : ", \\\n    ", stem,
        i, styles.at(static_cast<std::size_t>(curves[i].style)),
        curves[i].style == Style::guide ? "444444" : colours.at(i % colours.size()),
        gnuplot_text(curves[i].title, 30));
  }
  const bool has_key =
      std::ranges::any_of(curves, [](const Curve& curve) { return !curve.title.empty(); });
  return fmt::format(
      "set encoding utf8\n"
      "set terminal svg size 600,{} dynamic noenhanced font 'sans-serif,13' background 'white'\n"
      "set output '{}.svg'\nset title {}\n"
      "set border 3\nset tics nomirror\nset grid lt 1 lc rgb '#e6e6e6'\nset key {}\n{}{}{}\n",
      has_key ? 410 + 9 * curves.size() : 400, stem, gnuplot_text(title, 72, 2),
      has_key ? "below reverse Left samplen 1.5 height 0.6" : "off",
      axis_lines('x', x, least[0], most[0]), axis_lines('y', y, least[1], most[1]), plots);
}

std::optional<std::string> Figure::draw() const {
  auto svg = OutsideTool{"gnuplot",
                         "--default-settings <figure.gp",
                         {{"figure.dat", data()}, {"figure.gp", script("figure")}},
                         "figure.svg"}
                 .run();
  if (svg && svg->find("</svg>") == std::string::npos)
    fail("gnuplot could not draw the figure {}", name);
  return svg;
}

std::vector<std::string> wrapped(std::string_view text, std::size_t columns, std::size_t lines) {
  const std::string safe = printable(text);
  std::vector<std::string> found;
  for (const std::string_view word : words(safe)) {
    const bool fits =
        !found.empty() && display_width(found.back()) + 1 + display_width(word) <= columns;
    fits || found.size() == lines ? (found.back() += ' ') += word : found.emplace_back(word);
  }
  for (std::string& line : found) {
    const std::string whole = line;
    for (std::size_t kept = columns - 1; display_width(line) > columns; --kept)
      line = shortened(whole, kept);
  }
  return found;
}

}  // namespace betwixt
