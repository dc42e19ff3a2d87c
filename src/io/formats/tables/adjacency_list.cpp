#include "io/formats/tables/adjacency_list.hpp"

#include <set>

#include "io/formats/tables/column_names.hpp"
#include "io/formats/tables/edge_layout.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Splits the lines of one file: "1 2 3", "a;b;c", "1: 2, 3", "a -> b, c" or "1<tab>[2, 3]".
class ListSplitter {
 public:
  ListSplitter(TextStream& text, const TableSample& sample) : dialect_(sample.dialect) {
    std::vector<std::string_view> lines;
    for (std::string_view rest = text.preview(); !rest.empty() && lines.size() < 200;) {
      const std::string_view line = trim(take_line(rest));
      if (!line.empty() && !has_comment_mark(line)) lines.push_back(line);
    }
    for (const std::string_view mark : {":", "->"}) {
      const auto has_it = [&](std::string_view line) { return ends_node(line, mark); };
      if (!text.sheet() && !text.delimiter && std::ranges::all_of(lines, has_it)) mark_ = mark;
    }
    if (!mark_.empty()) {
      std::string lists;
      for (const std::string_view line : lines)
        (lists += line.substr(line.find(mark_) + mark_.size())) += '\n';
      dialect_.delimiter = lists.find(',') != std::string::npos   ? ','
                           : lists.find(';') != std::string::npos ? ';'
                                                                  : blanks;
      return;
    }
    // All the neighbours may stand in the second field.
    const auto is_list = [](const Row& row) {
      const auto parts = words(row[1]);
      return row[1].starts_with('[') ||
             (row[1].find(',') != std::string_view::npos &&
              row[1].find(", ") == std::string_view::npos) ||
             (parts.size() > 1 && is_digit(parts[0][0]) && is_digit(parts[1][0]));
    };
    has_inner_lists_ =
        most_fields(sample.rows) == 2 && count_rows(sample.rows, is_list) * 3 >= sample.rows.size();
    // The tab of "1<tab>2,3" may have lost against the commas.
    if (dialect_.delimiter == ',' && std::ranges::all_of(lines, [](std::string_view line) {
          return line.find(',') == std::string_view::npos || line.find('\t') < line.find(',');
        })) {
      mark_ = "\t";
    }
  }

  [[nodiscard]] bool is_marked() const { return !mark_.empty() || has_inner_lists_; }

  /// The node, then its neighbours. Nothing for a line without any; false while a quote is open.
  bool split(std::string_view line, std::vector<std::string>& labels) {
    labels.clear();
    line = trim(line);
    if (line.empty() || is_filler_line(line) || (has_comment_mark(line) && !starts_with_tag(line)))
      return true;
    if (!mark_.empty()) {
      const std::size_t at = std::min(line.find(mark_), line.size());
      if (!row_.split(line.substr(0, at), '\n')) return false;
      labels.emplace_back(row_[0]);
      return append(bare_list(line.substr(std::min(at + mark_.size(), line.size()))),
                    dialect_.delimiter, labels);
    }
    if (!append(dialect_.without_strays(line), dialect_.delimiter, labels)) return false;
    if (!has_inner_lists_ || labels.size() != 2) return true;
    const std::string list(bare_list(labels[1]));
    labels.pop_back();
    const bool numbers = !list.empty() && is_digit(list[0]) && list.find(',') == std::string::npos;
    return append(list, numbers ? blanks : ',', labels);
  }

 private:
  /// Not the colon in 12:30, GO:0001 or http://.
  static bool ends_node(std::string_view line, std::string_view mark) {
    const std::size_t at = line.find(mark);
    if (at == std::string_view::npos || at == 0 ||
        line.substr(0, at).find_first_of(",;\t{") != std::string_view::npos)
      return false;
    const std::string_view rest = line.substr(at + mark.size());
    return rest.empty() || is_blank(rest[0]) || rest[0] == '[' ||
           (parse_count(line.substr(0, at)) && rest.find(mark) == std::string_view::npos &&
            rest.find_first_not_of("0123456789, ") == std::string_view::npos);
  }

  /// A label such as #tag that has been a neighbour starts no comment.
  [[nodiscard]] bool starts_with_tag(std::string_view line) const {
    return tags_.find(line.substr(0, line.find_first_of(" \t,;:"))).has_value();
  }

  static std::string_view bare_list(std::string_view list) {
    list = trim(list);
    if (list.ends_with("],")) list.remove_suffix(1);
    return list.starts_with('[') && list.ends_with(']') ? list.substr(1, list.size() - 2) : list;
  }

  bool append(std::string_view list, Delimiter delimiter, std::vector<std::string>& labels) {
    if (!row_.split(list, delimiter)) return false;
    for (std::size_t i = 0; i < row_.size(); ++i) {
      std::string_view label = row_[i];
      if (delimiter == blanks && label == "#") break;
      if (is_marked() && label.size() > 2 && label.starts_with('\'') && label.ends_with('\''))
        label = label.substr(1, label.size() - 2);
      if (label.size() > 1 && label[0] == '#') tags_.number(label);
      if (!label.empty()) labels.emplace_back(label);
    }
    return true;
  }

  Dialect dialect_;
  std::string_view mark_;  ///< between a node and its neighbours, if that is no mere delimiter
  bool has_inner_lists_ = false;
  NameTable tags_;
  Row row_;
};

/// id, friend1, friend2, friend3
bool numbers_its_neighbours(const std::vector<std::string>& labels) {
  if (labels.size() < 4 || labels[1].size() < 2 || is_number(labels[1])) return false;
  const std::string stem = labels[1].substr(0, labels[1].size() - 1);
  for (std::size_t i = 1; i < labels.size(); ++i) {
    if (labels[i] != stem + std::to_string(i)) return false;
  }
  return !labels[0].starts_with(stem);
}

bool is_list_header(const std::vector<std::string>& labels) {
  if (labels.size() < 2) return false;
  if (numbers_its_neighbours(labels)) return true;
  const std::string second = column_key(labels[1]);
  return second.starts_with("neighbo") || second.starts_with("adjacen") ||
         (is_one_of(column_key(labels[0]), {"node", "id", "source", "vertex", "name", "from"}) &&
          (second.starts_with("target") || is_one_of(second, {"to", "friends", "links", "edges"})));
}

/// A node without neighbours looks the same, but has no empty row below it, or no spaces.
std::uint64_t lines_of_title(SampleRows rows) {
  for (std::size_t i = 0; i + 1 < std::min<std::size_t>(rows.size(), 4) && is_title(rows[i].fields);
       ++i) {
    const bool has_gap = rows[i + 1].last_line > rows[i].last_line + 1;
    const auto name = words(rows[0].fields[0]);
    if (has_gap && name.size() > 1 && !name[0].ends_with(':')) return rows[i].last_line;
  }
  return 0;
}

/// The number of fields if all rows have the same, and otherwise 0.
std::size_t padded_size(SampleRows rows) {
  const std::size_t most = most_fields(rows);
  return all_rows(rows, [&](const Row& row) { return row.size() == most; }) ? most : 0;
}

/// R fills short rows with NA.
void drop_padding(std::vector<std::string>& labels, std::size_t full) {
  if (labels.size() != full) return;
  while (labels.size() > 1 && labels.back() == "NA") labels.pop_back();
}

/// What could be a weight or a dictionary, and so is no neighbour.
bool is_attribute(std::string_view label) {
  return label.starts_with('{') || is_fraction(label);
}

/// Tabs if there are any, since names may then hold spaces. A spreadsheet may have made it CSV.
Delimiter sif_delimiter(TextStream& text) {
  if (text.delimiter) return *text.delimiter;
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

void read_adjacency_list(GraphBuilder& builder) {
  TextStream& text = builder.text;
  const TableSample sample = sample_table(builder, 500);
  ListSplitter splitter(text, sample);
  if (!splitter.is_marked()) sample.describe(text, builder.remarks);
  const std::uint64_t title_lines = lines_of_title(sample.rows);
  if (title_lines > 0) builder.remarks.detail("a title skipped");
  const std::size_t full = padded_size(sample.rows);
  text.longest_line = 256 * mebibyte;
  std::vector<std::string> labels;
  for (bool is_first = true; const auto line = text.line();) {
    if (!splitter.split(*line, labels))
      text.reject("a quote opens here and is never closed; the file may be truncated");
    if (labels.empty() || text.line_number <= title_lines) continue;
    if (std::exchange(is_first, false) && builder.options.header.value_or(is_list_header(labels))) {
      builder.remarks.detail("with a header");
      continue;
    }
    drop_padding(labels, full);
    if (labels.size() == 1) builder.declare(labels[0], "");
    for (std::size_t i = 1; i < labels.size(); ++i) {
      if (!parse_count(labels[i]) && is_attribute(labels[i]) && !is_attribute(labels[0])) {
        text.reject(
            "expected a neighbour, found {}; an adjacency list has no weights or attributes",
            excerpt(labels[i]));
      }
      builder.add(labels[0], labels[i], EdgeDirection::unstated);
    }
  }
}

Evidence evidence_of_adjacency_list(TextStream& text, const TableSample& sample) {
  ListSplitter splitter(text, sample);
  if (!splitter.is_marked() && most_fields(sample.rows) < 3) return Evidence::none;
  std::vector<std::vector<std::string>> rows;
  std::set<std::string> nodes;
  std::vector<std::string> labels;
  bool has_numbered_header = false;
  const std::size_t full = padded_size(sample.rows);
  std::string_view rest = text.preview();
  while (!rest.empty() && rows.size() < 500) {
    if (!splitter.split(take_line(rest), labels)) return Evidence::none;
    if (labels.empty()) continue;
    if (rows.empty() && is_list_header(labels)) {
      has_numbered_header = numbers_its_neighbours(labels);
      continue;
    }
    drop_padding(labels, full);
    // Each node has one row, and no row has a neighbour twice.
    if (!nodes.insert(labels[0]).second || std::ranges::any_of(labels, is_attribute))
      return Evidence::none;
    rows.push_back(labels);
  }
  std::set<std::size_t> sizes;
  for (const auto& row : rows) {
    sizes.insert(row.size());
    if (row.size() > 1) nodes.insert(row[1]);
  }
  std::size_t later = 0;  // neighbours past the first, which an edge list would not have
  std::size_t known = 0;
  std::size_t numbers = 0;
  std::size_t repeats = 0;
  for (const auto& row : rows) {
    if (row.size() < 3) continue;
    repeats += row.size() - 1 - std::set<std::string>(row.begin() + 1, row.end()).size();
    for (auto label = row.begin() + 2; label != row.end(); ++label, ++later) {
      known += nodes.count(*label);
      if (parse_count(*label) && parse_count(row[0])) ++numbers;
    }
  }
  if (later == 0 || rows.size() < 2 || repeats * 10 > later) return Evidence::none;
  // The rows of most neighbours may lie beyond the sample.
  const bool are_nodes =
      known * 2 >= later || (!sample.is_whole && (numbers == later || known * 50 >= later));
  const std::size_t spread = *sizes.rbegin() - *sizes.begin();
  if (has_numbered_header && are_nodes) return Evidence::likely;
  if (splitter.is_marked() && spread > 0 && are_nodes) return Evidence::likely;
  if (spread >= 2 && sizes.size() >= 3 && (are_nodes || numbers == later)) return Evidence::likely;
  if (spread >= 2 || splitter.is_marked())
    return are_nodes || numbers == later || !sample.is_whole ? Evidence::some : Evidence::none;
  // The first column may only number the rows.
  std::set<std::string_view> neighbours;
  std::set<std::string_view> last;
  for (const auto& row : rows) {
    neighbours.insert(row.begin() + 1, row.end());
    last.insert(row.back());
  }
  const auto is_neighbour = [&](const auto& row) { return neighbours.contains(row[0]); };
  if (static_cast<std::size_t>(std::ranges::count_if(rows, is_neighbour)) * 2 < rows.size() ||
      (!is_number(rows[0].back()) && is_number(rows[1].back())) || last.size() * 4 < rows.size() ||
      named_ends(sample.rows[0].fields, true) || paired_names(sample.rows[0].fields)) {
    return Evidence::none;
  }
  const bool could_be_weights = numbers > 0 && *sizes.begin() == 3 && spread == 0;
  return rows.size() >= 3 && known * 10 >= later * 7 && !could_be_weights ? Evidence::some
                                                                          : Evidence::none;
}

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
      text.reject("expected a node, a type and a node, found {}{}", excerpt(*line), text.if_cut());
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
  if (edges == 0 || std::ranges::any_of(types, is_node)) return Evidence::none;
  const auto is_usual = [](std::string_view type) {
    return is_one_of(type, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"});
  };
  if (types.contains("pp") && std::ranges::all_of(types, is_usual)) return Evidence::clear;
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
