#include "io/formats/edge_layout.hpp"

#include <algorithm>
#include <map>

#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::size_t absent = EdgeLayout::absent;
/// How many rows of title may stand above a header.
constexpr std::size_t most_titles = 12;

struct SampleRow {
  Row fields;
  std::uint64_t last_line = 0;
};

struct Sample {
  std::vector<SampleRow> rows;
  SampleRow last_comment;  ///< before the first row, without its mark
};

Sample take_sample(std::string_view text, char delimiter) {
  Sample sample;
  for (std::uint64_t number = 1; !text.empty() && sample.rows.size() < 500; ++number) {
    std::string line(take_line(text));
    if (is_separator_line(line)) continue;
    if (has_comment_mark(line)) {
      if (!sample.rows.empty()) continue;
      sample.last_comment.fields.split(trim(line).substr(1), delimiter);
      sample.last_comment.last_line = number;
      continue;
    }
    Row row;
    for (int joined = 0; !row.split(line, delimiter) && !text.empty() && joined < 100; ++joined) {
      (line += '\n') += take_line(text);
      ++number;
    }
    if (row.size() > 0) sample.rows.push_back({row, number});
  }
  return sample;
}

/// The first column that is not empty all the way down.
std::size_t first_used_column(std::span<const SampleRow> rows) {
  std::size_t first = absent;
  for (const SampleRow& row : rows) {
    std::size_t i = 0;
    while (row.fields[i].empty()) ++i;
    first = std::min(first, i);
  }
  return first == absent ? 0 : first;
}

template <class Test>
bool all_rows(std::span<const SampleRow> rows, const Test& test) {
  return std::all_of(rows.begin(), rows.end(),
                     [&](const SampleRow& row) { return test(row.fields); });
}

/// Whether neither of the row's two labels comes again.
bool stands_alone(const Row& row, std::span<const SampleRow> rest, std::size_t first) {
  return all_rows(rest, [&](const Row& other) {
    return !is_one_of(other[first], {row[first], row[first + 1]}) &&
           !is_one_of(other[first + 1], {row[first], row[first + 1]});
  });
}

/// "gene1" and "gene2", or "id_a" and "id_b", when no other label starts that way.
bool names_a_pair(const Row& row, std::span<const SampleRow> rest, std::size_t first) {
  const std::string a = column_key(row[first]);
  const std::string b = column_key(row[first + 1]);
  if (a.size() < 2 || a.size() != b.size() || is_number(a)) return false;
  const std::string stem = a.substr(0, a.size() - 1);
  return b.starts_with(stem) && is_one_of(std::string{a.back(), b.back()}, {"12", "ab"}) &&
         all_rows(rest,
                  [&](const Row& other) { return !column_key(other[first]).starts_with(stem); });
}

/// Whether a row with unknown names is a header: it has words where all the rest have numbers.
bool is_unlike(const Row& row, std::span<const SampleRow> rest, std::size_t first) {
  if (rest.empty()) return false;
  const auto word_over_numbers = [&](std::size_t i) {
    return !row[i].empty() && !is_number(row[i]) &&
           all_rows(rest, [&](const Row& other) { return is_number(other[i]); });
  };
  // R and pandas leave the name of their column of row numbers empty.
  if (row[first].empty()) return row.size() > first + 2 && !rest[0].fields[first].empty();
  if (is_number(row[first]) || is_number(row[first + 1])) return false;
  if (word_over_numbers(first) && word_over_numbers(first + 1)) return true;
  if (!stands_alone(row, rest, first)) return false;
  return word_over_numbers(first + 2) || names_a_pair(row, rest, first);
}

struct Top {
  std::size_t titles = 0;
  bool header = false;
};

Top find_top(std::span<const SampleRow> rows, std::optional<bool> header) {
  const std::size_t limit = std::min(rows.size(), most_titles + 1);
  if (header == false) return {};
  for (std::size_t i = 0; i < limit; ++i) {
    const Row& row = rows[i].fields;
    const auto ends = named_ends(row);
    if (ends && (i == 0 || stands_alone(row, rows.subspan(i + 1), ends->source))) {
      return {i, true};
    }
    if (is_number(row[0]) && is_number(row[1])) break;
  }
  // A row of one field cannot be an edge, and is a title if it is not a number.
  Top top;
  const auto is_title = [&](std::span<const SampleRow> from) {
    const Row& row = from[0].fields;
    return first_used_column(from.first(1)) + 1 == row.size() && !is_number(row[row.size() - 1]);
  };
  while (top.titles + 1 < limit && is_title(rows.subspan(top.titles))) ++top.titles;
  if (rows.empty()) return top;
  const std::size_t first = first_used_column(rows.subspan(top.titles));
  for (std::size_t i = top.titles; i < limit && !is_number(rows[i].fields[first]); ++i) {
    const auto rest = rows.subspan(i + 1);
    if (!is_unlike(rows[i].fields, rest, first)) continue;
    // Rows of words above it are titles only if they have another shape than the edges, or if
    // this one has the usual names.
    const std::size_t size = rest[0].fields.size();
    if (!named_ends(rows[i].fields, true) &&
        !all_rows(rows.first(i), [&](const Row& row) { return row.size() != size; }))
      break;
    const bool fits = rows[i].fields.size() <= size;
    return {fits ? i : i + 1, fits};
  }
  top.header = header.value_or(false);
  return top;
}

void assign_columns(const Draft& draft, const Row& names, std::size_t shift, EdgeLayout& layout) {
  if (const auto ends = named_ends(names, true)) {
    layout.source = ends->source + shift;
    layout.target = ends->target + shift;
  }
  int best = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (column_key(names[i]) == "type") layout.type = i + shift;
    if (draft.weights.source.rank(names[i]) > best) {
      best = draft.weights.source.rank(names[i]);
      layout.weight = i + shift;
    }
  }
  const std::string& wanted = draft.options.weight_column;
  if (best == 0 && !wanted.empty() && !parse_count(wanted)) {
    std::vector<std::string> known;
    for (std::size_t i = 0; i < names.size(); ++i) known.push_back(excerpt(names[i]));
    refuse("{}: there is no column {}; {}", draft.text.name(), excerpt(wanted),
           known.empty() ? "the file has no header, so give the column's number"
                         : "the columns are " + join(known, ", "));
  }
  if (layout.weight == layout.type || (best == 0 && layout.weight - shift < names.size() &&
                                       column_key(names[layout.weight - shift]) == "id")) {
    layout.weight = absent;
  }
}

std::string describe(char delimiter) {
  const std::map<char, std::string> names = {
      {blanks, "blanks"}, {'\t', "tabs"}, {',', "commas"}, {';', "semicolons"}};
  return names.contains(delimiter) ? names.at(delimiter) : excerpt({&delimiter, 1});
}

/// Names with spaces in them, between spaces, cannot be told apart.
void refuse_ragged_words(Draft& draft, std::span<const SampleRow> rows) {
  for (const SampleRow& row : rows) {
    const Row& fields = row.fields;
    if (fields.size() == rows[0].fields.size()) continue;
    const Row& longer = fields.size() > rows[0].fields.size() ? fields : rows[0].fields;
    if (longer.size() < 3 || is_number(longer[2]) || longer[2].find_first_of("#%{") == 0) continue;
    draft.text.line_number = row.last_line;
    draft.text.reject(
        "this row has {} and the first has {}. Put labels with spaces in quotes, or use "
        "--format edgelist to read the first two words of each row",
        counted(fields.size(), "word"), rows[0].fields.size());
  }
}

/// Tables that would pass for edge lists, and mean something else.
void refuse_other_tables(Draft& draft, std::span<const SampleRow> rows, std::size_t first) {
  if (rows.empty()) return;
  const auto refuse_as = [&](std::string_view what) {
    draft.text.line_number = rows[0].last_line;
    draft.text.reject(
        "this looks like {}; --format edgelist reads the first two columns as edges all the same",
        what);
  };
  const std::size_t size = rows[0].fields.size();
  const bool labelled = !is_number(rows[0].fields[first]) || size - first == rows.size() + 1;
  const std::size_t corner = first + (labelled ? 1 : 0);
  std::size_t diagonal = corner;
  if (rows.size() >= 3 && (size - corner == rows.size() || (size > 100 && size > rows.size())) &&
      all_rows(rows, [&](const Row& row) {
        return row.size() == size && parse_local_number(row[diagonal++]) == 0.0;
      })) {
    refuse_as("an adjacency matrix, which is read only as Matrix Market or Pajek");
  }
  if (all_rows(rows, [&](const Row& row) {
        return row[first].starts_with('(') && row[first].find(')') == std::string_view::npos;
      })) {
    refuse_as("labels such as (0, 1), which need quotes");
  }
  if (lower(draft.text.inner_name()).ends_with(".sif"))
    refuse_as("Cytoscape's SIF; export it as GraphML or CSV");
}

/// The row that names the columns: the header, or a comment such as "# source target".
Row column_names(const Sample& sample, const Top& top, std::span<const SampleRow> data,
                 EdgeLayout& layout) {
  if (top.header && top.titles < sample.rows.size()) return sample.rows[top.titles].fields;
  const Row& comment = sample.last_comment.fields;
  if (data.empty() || comment.size() != data[0].fields.size()) return {};
  const bool over_numbers =
      comment.size() > 2 && !is_number(comment[2]) && is_number(data[0].fields[2]);
  if (!named_ends(comment, true) && !over_numbers) return {};
  layout.skipped_lines = std::max(layout.skipped_lines, sample.last_comment.last_line);
  return named_ends(comment, true) ? comment : Row();
}

/// For the note: which columns were used, where that is not plain.
std::string describe_columns(const Draft& draft, const EdgeLayout& layout, const Row& names,
                             std::size_t shift) {
  if (names.size() == 0 && layout.source == 0) return "";
  const auto name = [&](std::size_t i) {
    return names[i - shift].empty() ? fmt::format("column {}", i + 1) : excerpt(names[i - shift]);
  };
  const bool weighted = draft.options.weighted && layout.weight != absent;
  return fmt::format(", edges from {} to {}{}", name(layout.source), name(layout.target),
                     weighted ? ", weights in " + name(layout.weight) : "");
}

}  // namespace

bool EdgeLayout::is_comment(std::string_view line) const {
  if (!has_comment_mark(line)) return false;
  line = trim(line);
  Row row;
  return line.size() < 2 || std::string_view(" \t#%-=!").find(line[1]) != std::string_view::npos ||
         !row.split(line, delimiter) || row.size() != marked_edge_fields || named_ends(row) ||
         row[0].ends_with(':');
}

EdgeLayout find_edge_layout(Draft& draft) {
  const std::string_view text = draft.text.preview();
  EdgeLayout layout;
  const std::string format = lower(draft.options.format);
  layout.delimiter = format == "tsv" ? '\t' : find_delimiter(text);
  Sample sample = take_sample(text, layout.delimiter);
  // Tabs that only line up the columns are blanks.
  if (layout.delimiter == '\t' &&
      !all_rows(sample.rows,
                [](const Row& row) {
                  return row.size() < 2 ? words(row[0]).size() != 2 || !is_number(words(row[0])[0])
                                        : row[0].empty() || !row[1].empty();
                }) &&
      !named_ends(sample.rows[0].fields)) {
    sample = take_sample(text, layout.delimiter = blanks);
  }
  const Top top = find_top(sample.rows, draft.options.header);
  const std::size_t above = std::min(top.titles + (top.header ? 1 : 0), sample.rows.size());
  const auto data = std::span<const SampleRow>(sample.rows).subspan(above);
  if (above > 0) layout.skipped_lines = sample.rows[above - 1].last_line;

  const Row names = column_names(sample, top, data, layout);
  // R writes row numbers without a name above them, and pandas with an empty one.
  std::uint64_t row_number = 0;
  const bool numbered = names.size() > 0 && !data.empty() &&
                        all_rows(data,
                                 [&](const Row& row) {
                                   return row.size() == names.size() + 1 &&
                                          parse_count(row[0]) == ++row_number && row_number > 0;
                                 }) &&
                        row_number > 1 && layout.delimiter != ',';
  const std::size_t shift = numbered ? 1 : 0;
  std::size_t first = std::max(first_used_column(data), shift);
  while (names.size() + shift > first + 2 &&
         (is_one_of(column_key(names[first - shift]), {"", "id", "index", "edge", "edgeid"}) ||
          draft.weights.source.rank(names[first - shift]) > 0)) {
    ++first;
  }
  if (format.empty()) refuse_other_tables(draft, data, first_used_column(data));
  layout.arrows =
      !data.empty() && all_rows(data, [&](const Row& row) { return row[first + 1] == "->"; });
  const bool dashes = !data.empty() && all_rows(data, [&](const Row& row) {
    return row.size() > first + 2 && is_one_of(row[first + 1], {"-", "--"});
  });
  layout.source = first;
  layout.target = first + (layout.arrows || dashes ? 2 : 1);
  layout.weight = layout.target + 1;
  assign_columns(draft, names, shift, layout);
  if (const auto number = parse_count(draft.options.weight_column)) layout.weight = *number - 1;
  if (layout.weight == layout.source || layout.weight == layout.target) {
    if (!draft.options.weight_column.empty()) {
      refuse("{}: column {} holds nodes, not weights", draft.text.name(),
             draft.options.weight_column);
    }
    layout.weight = absent;
  }
  if (top.header) layout.named_columns = names.size() + shift;

  const bool numeric = !data.empty() && all_rows(data, [&](const Row& row) {
    return is_number(row[layout.source]) && is_number(row[layout.target]);
  });
  if (!numeric) {
    layout.marked_edge_fields =
        !data.empty() ? data[0].fields.size() : std::max<std::size_t>(names.size(), 2);
    if (layout.delimiter == blanks && format.empty()) refuse_ragged_words(draft, data);
  }
  draft.weights.comma_is_decimal = layout.delimiter != ',';
  draft.remarks.details =
      fmt::format("separated by {}, {}{}", describe(layout.delimiter),
                  top.header ? "with a header" : "no header",
                  top.titles > 0 ? ", " + counted(top.titles, "title row") + " skipped" : "");
  draft.remarks.details += describe_columns(draft, layout, names, shift);
  if (!top.header && !draft.options.header && !numeric && data.size() > 2 &&
      stands_alone(data[0].fields, data.subspan(1), first)) {
    draft.remarks.warnings.push_back(
        fmt::format("its first row, {} and {}, was read as an edge; --header skips it, and "
                    "--no-header confirms it",
                    excerpt(data[0].fields[first]), excerpt(data[0].fields[first + 1])));
  }
  return layout;
}

}  // namespace betwixt
