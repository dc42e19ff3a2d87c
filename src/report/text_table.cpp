#include "report/text_table.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "support/error.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace betwixt {

bool TextTable::is_text(std::size_t column) const {
  return std::find(text_columns.begin(), text_columns.end(), column) != text_columns.end();
}

std::string TextTable::plain() const {
  std::vector<std::vector<std::string>> lines = rows;
  if (!header.empty()) lines.insert(lines.begin(), header);
  constexpr std::size_t widest = 48;  // one long label must not push all the rows apart
  std::vector<std::size_t> widths;
  for (auto& line : lines) {
    widths.resize(std::max(widths.size(), line.size()));
    for (std::size_t i = 0; i < line.size(); ++i) {
      line[i] = printable(line[i]);
      widths[i] = std::max(widths[i], std::min(display_width(line[i]), widest));
    }
  }
  std::string text;
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - std::min(widths[i], display_width(line[i])), ' ');
      if (i > 0) text += "  ";
      text += !is_text(i) ? padding + line[i] : i + 1 < line.size() ? line[i] + padding : line[i];
    }
    text += '\n';
  }
  return legend.empty() ? text : text + '\n' + legend + '\n';
}

std::string show_score(double score) {
  return fmt::format("{:.10g}", score);
}

std::string show_rounded(double value, int digits) {
  const double size = std::abs(value);
  if (size < std::pow(10, digits - 1) || size >= 1e7) return fmt::format("{:.{}g}", value, digits);
  const double unit = std::pow(10, std::floor(std::log10(size)) + 1 - digits);
  return fmt::format("{:.0f}", std::round(value / unit) * unit);
}

void print(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    fail("cannot write standard output: {}", system_message());
  }
}

}  // namespace betwixt
