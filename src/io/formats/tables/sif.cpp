#include "io/formats/tables/sif.hpp"

#include <set>

#include "io/formats/tables/column_names.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Tabs if there are any, since names may then hold spaces. A spreadsheet may have made it CSV.
char sif_delimiter(TextStream& text) {
  const auto has_type = [](const Row& row) { return row.size() > 2; };
  const TableSample tabbed(text, 500, tab_runs);
  if (count_rows(tabbed.rows, has_type) > 0) return tabbed.dialect.delimiter;
  const TableSample found(text, 500);
  const bool delimited = count_rows(found.rows, has_type) * 2 > found.rows.size();
  return delimited ? found.dialect.delimiter : blanks;
}

bool is_sif_header(const Row& row) {
  const auto ends = named_ends(row, true);
  return ends.value_or(paired_names(row).value_or(EndColumns{})) == EndColumns{0, 2} &&
         row.size() > 2 &&
         (ends || column_key(row[1]).find("type") != std::string::npos ||
          is_one_of(column_key(row[1]), {"interaction", "relation", "relationship"}));
}

}  // namespace

void read_sif(GraphBuilder& builder) {
  TextStream& text = builder.text;
  const Dialect dialect{sif_delimiter(text), text.sheet() ? "" : ",;"};
  builder.remarks.detail(layout_in_words(text, dialect));
  std::size_t most = SIZE_MAX;
  Row row;
  for (bool is_first = true; const auto line = text.line();) {
    if (has_comment_mark(*line) || is_filler_line(*line)) continue;
    dialect.read(row, *line, text);
    if (row.size() == 0) continue;
    if (std::exchange(is_first, false) && builder.options.header.value_or(is_sif_header(row))) {
      // Below a header, further columns are attributes and no targets.
      builder.remarks.detail("with a header");
      most = 3;
      continue;
    }
    if (row.size() == 1) builder.declare(row[0], "");
    if (row.size() == 2) {
      text.reject("expected a node, a type and a node, found {}{}", excerpt(*line),
                  text.unterminated() ? "; the file may be truncated" : "");
    }
    for (std::size_t i = 2; i < std::min(row.size(), most); ++i) {
      if (i > 2 && (is_fraction(row[i]) ||
                    (is_number(row[i]) && !is_number(row[0]) && !is_number(row[2])))) {
        text.reject(
            "SIF would make {} a node; `columns` 1,3 reads the file as a table, in which "
            "it can be a weight",
            excerpt(row[i]));
      }
      if (!row[i].empty()) builder.add(row[0], row[i], EdgeDirection::unstated);
    }
  }
}

Evidence evidence_of_sif(const TableSample& sample) {
  std::set<std::string_view> types;
  std::set<std::string_view> sources;
  std::set<std::size_t> sizes;
  std::size_t edges = 0;
  for (const SampleRow& row : sample.rows) {
    const Row& fields = row.fields;
    if (fields.size() == 1) continue;
    if (fields.size() == 2 || is_number(fields[1]) || fields[1].empty() ||
        (fields.size() > 3 && is_number(fields[3]) && !is_number(fields[2]))) {
      return Evidence::none;
    }
    ++edges;
    sources.insert(fields[0]);
    types.insert(fields[1]);
    sizes.insert(fields.size());
  }
  const auto is_node = [&](std::string_view type) { return sources.contains(type); };
  if (edges == 0 || std::any_of(types.begin(), types.end(), is_node)) return Evidence::none;
  const auto is_usual = [](std::string_view type) {
    return is_one_of(type, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"});
  };
  if (types.contains("pp") && std::all_of(types.begin(), types.end(), is_usual))
    return Evidence::clear;
  // With three fields in each row it is also a table, whose columns are checked.
  const bool ragged = sizes.size() > 1 || edges < sample.rows.size();
  const auto links_sources = [&](const Row& row) { return sources.contains(row[2]); };
  return ragged && types.size() * 2 <= edges &&
                 count_rows(sample.rows, links_sources) * 5 >= edges &&
                 !named_ends(sample.rows[0].fields, true) && !is_title(sample.rows[0].fields)
             ? Evidence::some
             : Evidence::none;
}

}  // namespace betwixt
