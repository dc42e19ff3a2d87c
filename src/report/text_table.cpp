#include "report/text_table.hpp"

#include <algorithm>
#include <cstdio>

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::size_t characters(const std::string& text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), [](char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
  }));
}

}  // namespace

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
      widths[i] = std::max(widths[i], std::min(characters(line[i]), widest));
    }
  }
  std::string text;
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - std::min(widths[i], characters(line[i])), ' ');
      if (i > 0) text += "  ";
      text += !is_text(i) ? padding + line[i] : i + 1 < line.size() ? line[i] + padding : line[i];
    }
    text += '\n';
  }
  return text;
}

std::string show_score(double score) {
  return fmt::format("{:.10g}", score);
}

void print(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    fail("cannot write standard output: {}", system_message());
  }
}

}  // namespace betwixt
