#include "io/formats/tables/cell_counts.hpp"

#include <set>

#include "io/formats/cells.hpp"
#include "support/text.hpp"

namespace betwixt {

std::vector<std::string> fields_down(SampleRows rows, std::size_t column) {
  std::vector<std::string> fields;
  for (const SampleRow& row : rows) fields.emplace_back(row.fields[column]);
  return fields;
}

bool are_labels(const std::vector<std::string>& texts) {
  const std::set<std::string_view> distinct(texts.begin(), texts.end());
  return !texts.empty() && distinct.size() == texts.size() && !distinct.contains("") &&
         std::none_of(texts.begin(), texts.end(),
                      [](const std::string& text) { return is_fraction(text); });
}

bool has_word(const std::vector<std::string>& texts) {
  return !std::all_of(texts.begin(), texts.end(), Cells::is_cell);
}

bool counts_up(const std::vector<std::string>& texts) {
  const std::uint64_t start = texts.empty() ? 2 : parse_count(texts[0]).value_or(2);
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (parse_count(texts[i]) != start + i) return false;
  }
  return start < 2;
}

std::string matrix_label_key(std::string_view label) {
  std::string key = column_key(plain_spelling(label, false).value_or(std::string(label)));
  if (key.size() > 1 && key[0] == 'x' && is_digit(key[1])) key.erase(0, 1);
  return key.empty() ? std::string(label) : key;
}

CellCounts::CellCounts(SampleRows rows, std::size_t first) {
  constexpr std::size_t side = 200;
  height = std::min(rows.size(), side);
  const std::size_t width = std::min(std::max(most_fields(rows), first) - first, side);
  cells = height * width;
  const auto at = [&](std::size_t i, std::size_t j) { return rows[i].fields[first + j]; };
  for (std::size_t i = 0; i < height && are_cells(); ++i) {
    for (std::size_t j = 0; j < width; ++j) {
      const std::string_view text = at(i, j);
      if (!Cells::is_cell(text)) {
        ++words;
        continue;
      }
      const double value = parse_local_number(text).value_or(Cells::is_cross(text) ? 1 : 0);
      binary = binary && (value == 0 || value == 1);
      if (value == 0) ++zeros;
      if (j < 2 && value == 0) ++early_zeros.at(j);
      if (j < 2 && is_fraction(text)) early_fractions.at(j) = true;
      if (i == j) zero_diagonal = zero_diagonal && value == 0;
      if (i == j) even_diagonal = even_diagonal && text == at(0, 0);
      if (j < i && i < width) symmetric = symmetric && text == at(j, i);
    }
  }
}

}  // namespace betwixt
