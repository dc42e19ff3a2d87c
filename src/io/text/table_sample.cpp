#include "io/text/table_sample.hpp"

#include <map>

#include "support/text.hpp"

namespace betwixt {
namespace {

std::size_t first_used_field(const Row& row) {
  std::size_t i = 0;
  while (i < row.size() && row[i].empty()) ++i;
  return i;
}

}  // namespace

std::string_view Dialect::without_strays(std::string_view line) const {
  if (line.empty() || is_digit(line.back())) return line;
  std::string_view trimmed = line;
  while (!trimmed.empty() && is_blank(trimmed.back())) trimmed.remove_suffix(1);
  if (trimmed.empty()) return line;
  const char stray = trimmed.back();
  if (static_cast<Delimiter>(stray) == delimiter || strays.find(stray) == std::string::npos)
    return line;
  const std::string_view kept = trimmed.substr(0, trimmed.find_last_not_of(stray) + 1);
  const std::string ends = delimiter == blanks       ? " \t"
                           : delimiter == tab_runs   ? "\t"
                           : delimiter == one_space  ? " "
                           : delimiter == two_colons ? ":"
                                                     : utf8(delimiter);
  const std::string_view last = kept.substr(kept.find_last_of(ends) + 1);
  // The mark may be the second node, as in a list of words; or belong to it, as in "a;b;" or
  // "&lt;".
  if (last.empty()) return trim(kept).find_first_of(ends) == std::string_view::npos ? line : kept;
  const bool belongs = last.find(stray) != std::string_view::npos ||
                       (stray == ';' && last.find('&') != std::string_view::npos &&
                        last.find(' ') == std::string_view::npos);
  return belongs && !is_number(last) && !last.ends_with('"') ? line : kept;
}

bool Dialect::is_marked_row(std::string_view line) const {
  Row row;
  const bool spaces = delimiter == blanks || delimiter == one_space;
  // A quoted field may go on in the next line.
  return width > 1 && (!row.split(line, spaces ? one_space : delimiter) ||
                       (row.width() == width && (!spaces || row[0].size() > 1)));
}

TableSample::TableSample(TextStream& text, std::size_t most_rows,
                         std::optional<Delimiter> delimiter) {
  const std::string_view start = text.preview();
  if (text.delimiter) delimiter = text.delimiter;
  dialect.delimiter = text.sheet() ? ',' : delimiter ? *delimiter : find_delimiter(start);
  if (text.sheet() || text.delimiter) dialect.strays.clear();
  if (dialect.delimiter == blanks && (text.delimiter || (!start.empty() && !is_digit(start[0]))) &&
      !has_equal_rows(start, blanks) && has_equal_rows(start, one_space))
    dialect.delimiter = one_space;
  split(text, most_rows);
  if (text.delimiter || (has_late_comments_ && !is_number(rows[0].fields[0])))
    take_marked_rows(text, most_rows);
  const std::size_t strays = dialect.strays.size();
  // What also ends labels in the first column is part of them.
  std::erase_if(dialect.strays, [&](char stray) {
    return !all_rows(rows, [&](const Row& row) { return !row[0].ends_with(stray); });
  });
  const bool mixed = !text.delimiter && dialect.delimiter == '\t' && mixes_tabs_and_spaces();
  if (mixed) dialect.delimiter = blanks;
  if (mixed || dialect.strays.size() != strays) split(text, most_rows);
  is_whole = is_whole && text.preview_is_all();
}

/// Sets the dialect's width, unless the lines with a comment mark turn out to be comments.
void TableSample::take_marked_rows(TextStream& text, std::size_t most_rows) {
  if (rows.empty()) dialect.width = last_comment.fields.width();
  for (const SampleRow& row : rows) dialect.width = std::max(dialect.width, row.fields.width());
  if (!has_late_comments_ && last_comment.last_line == 0) return;
  split(text, most_rows);
  const auto is_unmarked = [](const Row& row) {
    // A mark with no word behind it has only commented out a row whose first cell is blank.
    return !is_title(row) && !row[0].empty() &&
           (!has_comment_mark(row[0]) || column_key(row[0]).empty());
  };
  // The header is the one that has no mark.
  if (text.delimiter || (dialect.width >= 3 && count_rows(rows, is_unmarked) == 1)) return;
  dialect.width = 0;
  split(text, most_rows);
}

void TableSample::describe(const TextStream& text, Remarks& remarks) const {
  remarks.detail(layout_in_words(text, dialect));
  Row skipped;
  if (!text.options.shared || rows.empty() || !skipped.split(text.last_skipped, dialect.delimiter))
    return;
  const Row& row = rows.back().fields;
  if (row.size() < 2 ||
      !std::ranges::equal(fields_from(skipped, 0), fields_from(row, 0), {}, is_number, is_number))
    return;
  remarks.warn(
      "`skip_rows` applies to every table of a run, and has left out {}, which looks like data",
      excerpt(text.last_skipped));
}

void TableSample::split(TextStream& stream, std::size_t most_rows) {
  std::string_view text = stream.preview();
  rows.clear();
  empty_rows = 0;
  Row row;
  for (std::uint64_t number = stream.line_number + 1; !text.empty() && rows.size() < most_rows;
       ++number) {
    const std::string_view line = take_line(text);
    if (is_filler_line(line)) continue;
    const bool is_preamble = rows.empty() && line.find(' ') == 1;
    if (has_comment_mark(line) && !continues_matrix(line) &&
        (is_preamble || !dialect.is_marked_row(line))) {
      has_late_comments_ = !rows.empty();
      if (has_late_comments_) continue;
      last_comment.fields.split(trim(line).substr(1), dialect.delimiter);
      last_comment.last_line = number;
      continue;
    }
    if (!row.split(dialect.without_strays(line), dialect.delimiter)) {
      std::string joined(line);
      for (int more = 0; more < 100 && !text.empty(); ++more) {
        (joined += '\n') += take_line(text);
        ++number;
        if (row.split(joined, dialect.delimiter)) break;
      }
    }
    if (row.size() > 0) rows.push_back({row, number, line.starts_with('"')});
    if (row.size() == 0 && row.width() > 1) ++empty_rows;
  }
  is_whole = trim(text).empty();
}

/// Whether a line starts with a label such as #tag, which the first row has above a later column.
bool TableSample::continues_matrix(std::string_view line) const {
  Row row;
  if (rows.empty() || rows[0].fields.size() < 3 || !row.split(line, dialect.delimiter) ||
      row.size() < 2)
    return false;
  const Row& top = rows[0].fields;
  const std::size_t i = rows.size();
  return row[0].size() > 1 && (top[i] == row[0] || top[i - 1] == row[0]) &&
         (row[1].empty() || is_number(row[1]));
}

/// Whether some rows have spaces and no tab between their two numbers, while no label has a space.
bool TableSample::mixes_tabs_and_spaces() const {
  const auto lacks_tabs = [](const Row& row) {
    const auto parts = row.size() == 1 ? words(row[0]) : std::vector<std::string_view>();
    return parts.size() > 1 && is_number(parts[0]) && is_number(parts[1]);
  };
  const auto has_no_spaced_label = [](const Row& row) {
    return row.size() == 1 || (row[0].find(' ') == std::string_view::npos &&
                               (row[1].find(' ') == std::string_view::npos || is_number(row[0])));
  };
  return count_rows(rows, lacks_tabs) > 0 && all_rows(rows, has_no_spaced_label);
}

std::size_t first_used_column(SampleRows rows) {
  std::size_t first = SIZE_MAX;
  for (const SampleRow& row : rows) first = std::min(first, first_used_field(row.fields));
  return rows.empty() ? 0 : first;
}

std::size_t most_fields(SampleRows rows) {
  std::size_t most = 0;
  for (const SampleRow& row : rows) most = std::max(most, row.fields.size());
  return most;
}

bool is_title(const Row& row) {
  const std::size_t i = first_used_field(row);
  return i + 1 == row.size() && !is_number(row[i]);
}

bool names_groups(const Row& row, const Row& below) {
  const std::size_t first = first_used_field(below);
  // A title stands alone above the first column, and an edge fills the first two.
  const bool is_title_or_edge =
      !row[first].empty() && (row.filled() == 1 || !row[first + 1].empty());
  return 2 * row.filled() <= below.filled() && !is_title_or_edge &&
         std::ranges::none_of(fields_from(below, 0), is_number);
}

std::string layout_in_words(const TextStream& text, const Dialect& dialect) {
  const std::map<Delimiter, std::string> names = {
      {blanks, "blanks"},   {one_space, "spaces"}, {'\t', "tabs"},     {tab_runs, "tabs"},
      {two_colons, "'::'"}, {',', "commas"},       {';', "semicolons"}};
  const Delimiter mark = dialect.delimiter;
  const std::uint64_t skipped = text.options.skip_rows.value_or(0);
  return (text.sheet()
              ? "sheet " + excerpt(*text.sheet())
              : "separated by " + (names.contains(mark) ? names.at(mark) : excerpt(utf8(mark)))) +
         (skipped > 0 ? fmt::format(", the first {} skipped", counted(skipped, "row")) : "");
}

}  // namespace betwixt
