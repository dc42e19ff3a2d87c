#include "io/formats/tables/headed_table.hpp"

#include "io/formats/weights.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// How many rows of title may stand above a header.
constexpr std::size_t most_titles = 12;
/// How many rows below it are looked at.
constexpr std::size_t most_compared = 500;

/// Whether neither of the row's two labels comes again.
bool stands_alone(const Row& row, SampleRows rest, EndColumns ends) {
  const std::string_view a = row[ends.source];
  const std::string_view b = row[ends.target];
  return all_rows(rest, [&](const Row& other) {
    return !is_one_of(other[ends.source], {a, b}) && !is_one_of(other[ends.target], {a, b});
  });
}

/// Whether no label below starts as "gene1" does, but for its last character.
bool has_own_stem(std::string_view name, SampleRows rest, std::size_t column) {
  std::string stem = column_key(name);
  if (stem.size() < 2) return false;
  stem.pop_back();
  return all_rows(rest,
                  [&](const Row& other) { return !column_key(other[column]).starts_with(stem); });
}

/// "gene1" and "gene2", or "id_a" and "id_b", when no other label starts that way.
bool names_a_pair(const Row& row, SampleRows rest, EndColumns ends) {
  const std::string a = column_key(row[ends.source]);
  const std::string b = column_key(row[ends.target]);
  if (a.size() < 2 || a.size() != b.size() || is_number(a)) return false;
  return b.starts_with(a.substr(0, a.size() - 1)) &&
         is_one_of(std::string{a.back(), b.back()}, {"12", "ab"}) &&
         has_own_stem(a, rest, ends.source);
}

/// Whether a row with unknown names is a header: it has words where all the rest have numbers.
bool is_unlike(const Row& row, SampleRows rest, EndColumns ends) {
  if (rest.empty()) return false;
  const auto word_over_numbers = [&](std::size_t i) {
    return !row[i].empty() && !is_number(row[i]) &&
           all_rows(rest, [&](const Row& other) { return is_number(other[i]); });
  };
  const auto [source, target] = ends;
  // R and pandas leave the name of their column of row numbers empty.
  if (row[source].empty()) return row.size() > source + 2 && !rest[0].fields[source].empty();
  if (is_number(row[source]) || is_number(row[target])) return false;
  if (word_over_numbers(source) && word_over_numbers(target)) return true;
  if (!stands_alone(row, rest, ends)) return false;
  if (names_a_pair(row, rest, ends)) return true;
  // With three rows or fewer, only a weight's place counts.
  for (std::size_t i = 0; i < std::min<std::size_t>(row.size(), 64); ++i) {
    const bool telling = i == target + 1 || (rest.size() > 3 && (!ends.has(i) || row.size() > 2));
    if (telling && !is_one_of(row[i], {"NA", "-"}) && word_over_numbers(i)) return true;
  }
  return false;
}

class TopFinder {
 public:
  TopFinder(SampleRows rows, const ReadOptions& options)
      : rows_(rows.first(std::min(rows.size(), most_compared))),
        options_(options),
        limit_(std::min(rows.size(), most_titles + 1)) {
    if (options.columns.empty()) return;
    const auto wanted = options.node_columns();
    for (const std::string& column : wanted) {
      if (!parse_count(column)) wanted_names_.push_back(column);
    }
    const auto source = parse_count(wanted[0]);
    const auto target = parse_count(wanted[1]);
    if (source && target) wanted_ends_ = {*source - 1, *target - 1};
  }

  struct Top {
    std::size_t titles = 0;
    bool header = false;
  };

  [[nodiscard]] Top find() const {
    // With both options, nothing is left to guess.
    if (options_.header == false || (options_.header && options_.text.skip_rows))
      return {0, *options_.header};
    for (std::size_t i = 0; i < limit_; ++i) {
      if (has_known_names(i)) return {i, true};
      if (is_number(rows_[i].fields[0]) && is_number(rows_[i].fields[1])) break;
    }
    Top top;
    while (top.titles + 1 < limit_ && is_title(rows_[top.titles].fields)) ++top.titles;
    if (rows_.empty()) return top;
    const std::size_t first = first_used_column(rows_.subspan(top.titles));
    const EndColumns ends = wanted_ends_.value_or(EndColumns{first, first + 1});
    for (std::size_t i = 1; i <= top.titles + 1 && i + 1 < rows_.size(); ++i) {
      if (names_groups(rows_[i - 1].fields, rows_[i].fields) &&
          stands_alone(rows_[i].fields, rows_.subspan(i + 1), ends))
        return {i, true};
    }
    for (std::size_t i = top.titles; i < limit_ && !is_number(rows_[i].fields[ends.source]); ++i) {
      const Row& row = rows_[i].fields;
      const SampleRows rest = rows_.subspan(i + 1);
      if (!is_unlike(row, rest, ends)) continue;
      // Rows of words above it are titles only if they have another shape than the edges, or if
      // this one has the usual names.
      const std::size_t size = rest[0].fields.size();
      const auto has_another_shape = [&](const Row& above) {
        return above.size() != size &&
               (above.width() != rest[0].fields.width() || above.filled() < row.filled());
      };
      if (!named_ends(row, true) && !all_rows(rows_.first(i), has_another_shape)) break;
      const bool fits = row.size() <= std::max(size, rest[0].fields.width());
      return {fits ? i : i + 1, fits};
    }
    top.header = options_.header.value_or(false);
    return top;
  }

  [[nodiscard]] bool has_wanted_names(const Row& row) const {
    return !wanted_names_.empty() &&
           std::ranges::all_of(wanted_names_, [&](const std::string& name) {
             return column_named(row, name).has_value();
           });
  }

 private:
  [[nodiscard]] bool has_known_names(std::size_t i) const {
    const Row& row = rows_[i].fields;
    const SampleRows rest = rows_.subspan(i + 1);
    if (has_wanted_names(row)) return true;
    if (const auto ends = named_ends(row)) return i == 0 || stands_alone(row, rest, *ends);
    // These could be labels, so the rows above must be titles, and the names unlike the labels.
    const auto ends = paired_names(row);
    return ends && !rest.empty() && stands_alone(row, rest, *ends) &&
           has_own_stem(row[ends->source], rest, ends->source) &&
           all_rows(rows_.first(i),
                    [&](const Row& above) { return above.filled() < row.filled(); });
  }

  SampleRows rows_;
  const ReadOptions& options_;
  std::size_t limit_;
  std::vector<std::string> wanted_names_;
  std::optional<EndColumns> wanted_ends_;
};

bool names_weights(const Row& row, const ReadOptions& options) {
  const WeightSource source(options);
  return std::ranges::any_of(fields_from(row, 2), [&](std::string_view name) {
    return source.rank(name) > 0 && !is_number(name);
  });
}

}  // namespace

std::string NamedColumns::in_words(std::size_t column) const {
  return names[column].empty() ? fmt::format("column {}", column + 1) : excerpt(names[column]);
}

std::string NamedColumns::in_words(std::span<const std::size_t> columns) const {
  std::vector<std::string> shown;
  for (const std::size_t column : columns) shown.push_back(in_words(column));
  return listed(shown);
}

std::string NamedColumns::header_in_words() const {
  constexpr std::size_t most = 50;
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) shown.push_back(excerpt(names[i]));
  if (names.size() > most) shown.emplace_back("and so on");
  return shown.empty() ? "" : ". Its header is " + join(shown, ", ");
}

std::vector<std::size_t> NamedColumns::used() const {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < width(); ++i) {
    if (!names[i].empty() || !all_rows(data, [&](const Row& row) { return row[i].empty(); }))
      columns.push_back(i);
  }
  return columns;
}

std::size_t NamedColumns::width() const {
  if (names.size() > 0) return names.width();
  return data.empty() ? 0 : data[0].fields.width();
}

bool NamedColumns::numbers_rows(std::size_t column) const {
  if (names.size() == 0 || column != first_used_column(data)) return false;
  const std::string key = column_key(names[column]);
  const bool unnamed = is_one_of(key, {"", "unnamed0", "index"});
  if (!unnamed && !names_a_row_id(names[column]) && !is_one_of(key, {"trip", "tripid", "tripno"}))
    return false;
  // What is left of a data frame keeps its old numbers. A column with a name must count up.
  std::uint64_t next = data.empty() || data[0].fields[column] != "0" ? 1 : 0;
  return all_rows(data, [&](const Row& row) {
    const auto number = parse_count(row[column]);
    return number && (unnamed || number == next++);
  });
}

HeadedTable::HeadedTable(const TableSample& sample, const ReadOptions& options)
    : is_whole(sample.is_whole) {
  const TopFinder finder(sample.rows, options);
  const TopFinder::Top top = finder.find();
  titles = top.titles;
  has_header = top.header && titles < sample.rows.size();
  const std::size_t above = std::min(titles + (has_header ? 1 : 0), sample.rows.size());
  data = SampleRows(sample.rows).subspan(above);
  if (above > 0) skipped_lines = sample.rows[above - 1].last_line;
  if (has_header) names = sample.rows[titles].fields;
  if (data.empty()) return;

  const Row& comment = sample.last_comment.fields;
  const Row& first = data[0].fields;
  if (!has_header && (comment.size() == first.size() || comment.size() == first.width())) {
    const bool over_numbers = comment.size() > 2 && !is_number(comment[2]) && is_number(first[2]);
    const auto pair = paired_names(comment);
    const bool named = named_ends(comment, true) || finder.has_wanted_names(comment) ||
                       (pair && has_own_stem(comment[pair->source], data, pair->source)) ||
                       (over_numbers && names_weights(comment, options));
    if (named) names = comment;
    if (named || over_numbers)
      skipped_lines = std::max(skipped_lines, sample.last_comment.last_line);
  }
  const Evidence row_names = evidence_of_row_names(sample.dialect.delimiter);
  may_have_row_names = row_names == Evidence::some;
  if (row_names == Evidence::clear || (may_have_row_names && options.columns == "2,3"))
    add_row_names();
}

/// R writes them without a name above them. A header may also just lack the name of its weights.
Evidence HeadedTable::evidence_of_row_names(Delimiter delimiter) const {
  const auto has_one_more = [&](const Row& row) {
    return row.width() == names.size() + 1 && !row[names.size()].empty();
  };
  if (names.size() == 0 || data.size() < 2 || !all_rows(data, has_one_more)) return Evidence::none;
  const ColumnFacts first(data, 0, "");
  if (!first.is_unique()) return Evidence::none;
  std::uint64_t number = 0;
  if (delimiter != ',' &&
      all_rows(data, [&](const Row& row) { return parse_count(row[0]) == ++number; }))
    return Evidence::clear;
  if (first.is_numeric() && data[0].starts_quoted) return Evidence::clear;
  const ColumnFacts second(data, 1, "");
  const ColumnFacts third(data, 2, "");
  if (data.size() < 8 || third.fractions > 0 || third.is_small() ||
      second.is_numeric() != third.is_numeric())
    return Evidence::none;
  const bool are_ends = Overlap(second, third).mutual >= 0.5;
  if (are_ends && Overlap(first, second).labels == 0) return Evidence::clear;
  return are_ends || first.is_numeric() ? Evidence::some : Evidence::none;
}

bool HeadedTable::first_row_stands_alone(EndColumns ends) const {
  return data.size() > 2 && stands_alone(data[0].fields, data.subspan(1), ends);
}

}  // namespace betwixt
