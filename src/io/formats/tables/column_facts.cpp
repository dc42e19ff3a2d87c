#include "io/formats/tables/column_facts.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "io/formats/cells.hpp"
#include "io/formats/tables/column_names.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Such as 2024-01-31, 31/1/2024, 31.01.2024 or 9:30, and whatever follows.
bool is_date(std::string_view text) {
  std::string shape;
  for (const char c : text.substr(0, 11)) shape += is_digit(c) ? '9' : c;
  if (is_one_of(shape, {"99.99.9999", "99.99.9999 ", "9:99", "99:99", "9:99:99", "99:99:99"}))
    return true;
  return shape.starts_with("9999-99-99") ||
         (shape.starts_with('9') && std::ranges::count(shape, '/') == 2 &&
          shape.find_first_not_of("9/ :") == std::string::npos);
}

}  // namespace

ColumnFacts::ColumnFacts(SampleRows rows, std::size_t column, std::string_view column_name)
    : index(column), name(column_name) {
  values.reserve(rows.size());
  counts.reserve(rows.size());
  double before = 0;
  for (const SampleRow& row : rows) {
    const std::string_view field = row.fields[column];
    const auto count = parse_count(field);
    const auto number = count ? static_cast<double>(*count) : parse_local_number(field, false);
    const bool odd = !count && number && *number == std::floor(*number);
    values.push_back(odd ? plain_spelling(field, true).value_or(std::string(field))
                         : std::string(field));
    if (field.empty()) continue;
    ++filled;
    ++counts[values.back()];
    if (!number || !std::isfinite(*number)) {
      ascends = false;
      if (is_date(field)) ++dates;
      continue;
    }
    if (numbers++ == 0) low = high = before = *number;
    if (*number != std::floor(*number)) ++fractions;
    low = std::min(low, *number);
    high = std::max(high, *number);
    ascends = ascends && *number >= before;
    const double rise = *number - std::exchange(before, *number);
    if (ascends && rise < 1e18) step = std::gcd(step, static_cast<std::uint64_t>(rise));
  }
}

bool ColumnFacts::is_time() const {
  return dates * 2 > filled || (names_a_time(name) && (name.size() > 1 || ascends));
}

bool ColumnFacts::may_be_time() const {
  const auto within = [&](double from, double to) { return low >= from && high <= to; };
  return is_time() ||
         (is_numeric() && (within(1800, 2100) || within(8e8, 2.2e9) || within(8e11, 2.2e12) ||
                           is_one_of(column_key(name), {"start", "end", "begin", "stop"})));
}

Overlap::Overlap(const ColumnFacts& a, const ColumnFacts& b) {
  const auto rows = static_cast<double>(a.values.size());
  double of_a = 0;
  double of_b = 0;
  for (const auto& [label, count] : a.counts) {
    const auto other = b.counts.find(label);
    if (other == b.counts.end()) continue;
    ++labels;
    of_a += static_cast<double>(count);
    of_b += static_cast<double>(other->second);
    chance_loops += static_cast<double>(count * other->second) / rows;
  }
  if (labels == 0) return;
  mutual = std::min(of_a, of_b) / rows;
  one_sided = std::max(of_a, of_b) / rows;
  for (std::size_t i = 0; i < a.values.size(); ++i) {
    if (!a.values[i].empty() && a.values[i] == b.values[i]) ++loops;
  }
}

std::vector<std::string> fields_down(SampleRows rows, std::size_t column) {
  std::vector<std::string> fields;
  for (const SampleRow& row : rows) fields.emplace_back(row.fields[column]);
  return fields;
}

bool are_labels(const std::vector<std::string>& texts) {
  const std::set<std::string_view> distinct(texts.begin(), texts.end());
  return !texts.empty() && distinct.size() == texts.size() && !distinct.contains("") &&
         std::ranges::none_of(texts, is_fraction);
}

bool has_word(const std::vector<std::string>& texts) {
  return !std::ranges::all_of(texts, Cells::is_cell);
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
