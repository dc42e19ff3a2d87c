// A table for people to read, on a terminal or in a page.
#pragma once

#include <string>
#include <vector>

namespace betwixt {

struct TextTable {
  std::vector<std::string> header;  ///< may be empty
  std::vector<std::vector<std::string>> rows;
  /// Which columns hold text, and are set to the left. The others hold numbers.
  std::vector<std::size_t> text_columns = {0};
  std::string legend{};  ///< lines on what its headings mean

  [[nodiscard]] bool is_text(std::size_t column) const;
  /// In aligned columns, with control characters escaped.
  [[nodiscard]] std::string plain() const;
};

/// A score to ten significant digits.
std::string show_score(double score);
/// To so many, with zeros in place of the rest. From ten million on it has an exponent.
std::string show_rounded(double value, int digits);

/// Writes to standard output, and fails if that cannot be done.
void print(const std::string& text);

}  // namespace betwixt
