#include "io/formats/formats.hpp"

#include "io/file_names.hpp"
#include "io/formats/dimacs.hpp"
#include "io/formats/gml.hpp"
#include "io/formats/graph_xml.hpp"
#include "io/formats/json.hpp"
#include "io/formats/konect.hpp"
#include "io/formats/matrix_market.hpp"
#include "io/formats/metis.hpp"
#include "io/formats/pajek.hpp"
#include "io/formats/tables/adjacency_list.hpp"
#include "io/formats/tables/edge_layout.hpp"
#include "io/formats/tables/edge_list.hpp"
#include "io/formats/tables/matrix.hpp"
#include "io/formats/tables/matrix_layout.hpp"
#include "io/formats/tntp.hpp"
#include "io/formats/ucinet.hpp"
#include "io/text/foreign.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::array formats = {
    Format{"edgelist", "an edge list", read_edge_list, true},
    Format{"snap", "an edge list", read_edge_list, true},
    Format{"csv", "an edge list", read_edge_list, true},
    Format{"tsv", "an edge list", read_edge_list, true},
    Format{"xlsx", "an edge list", read_edge_list, true},
    Format{"matrix", "a matrix", read_matrix, true},
    Format{"two-mode", "a matrix", read_two_mode_matrix, true},
    Format{"adjlist", "an adjacency list", read_adjacency_list, true},
    Format{"sif", "SIF", read_sif, true},
    Format{"konect", "KONECT", read_konect},
    Format{"mtx", "Matrix Market", read_matrix_market},
    Format{"metis", "METIS", read_metis},
    Format{"pajek", "Pajek", read_pajek},
    Format{"gml", "GML", read_gml},
    Format{"graphml", "GraphML", read_graphml},
    Format{"gexf", "GEXF", read_gexf},
    Format{"dimacs", "DIMACS", read_dimacs},
    Format{"tntp", "TNTP", read_tntp},
    Format{"dl", "UCINET DL", read_ucinet},
    Format{"json", "node-link JSON", read_json},
};

bool is_konect_banner(std::string line) {
  std::ranges::replace(line, ',', ' ');
  const auto parts = words(std::string_view(line).substr(1));
  if (line[0] != '%' || parts.empty()) return false;
  return is_one_of(parts[0], {"sym", "asym", "bip"}) ||
         (parts.size() <= 2 && is_one_of(parts[0], {"directed", "undirected", "bipartite"}));
}

/// A problem line, or nothing but arcs, after any comments.
bool looks_like_dimacs(std::string_view sample) {
  int arcs = 0;
  while (!sample.empty() && arcs < 50) {
    const std::string line = lower(bare(take_line(sample)).substr(0, 200));
    const auto parts = words(line);
    if (parts.empty() || parts[0] == "c") continue;
    if (parts.size() != 4 || !parse_count(parts[2])) return false;
    if (parts[0] == "p" && arcs == 0) return !parse_real(parts[1]) && parse_count(parts[3]);
    if (parts[0] != "a" || !parse_count(parts[1])) return false;
    ++arcs;
  }
  return arcs > 0;
}

/// GML or an XML format. Refuses other documents, which would pass for edge lists.
std::string structured(const TextStream& text, std::string_view sample) {
  while (has_comment_mark(trim(sample)) && !sample.empty()) take_line(sample);
  const std::string start = lower(trim(sample).substr(0, 8192));
  const std::size_t graph = start.find("graph");
  if (start.starts_with('<')) {
    if (start.find("<gexf") != std::string::npos) return "gexf";
    if (start.find("<graphml") != std::string::npos || start.find(":graphml") != std::string::npos)
      return "graphml";
    if (start.starts_with("<!doctype html") || start.starts_with("<html"))
      text.reject("this is a web page, not a graph");
    if (start.starts_with("<?xml")) text.reject("this XML is neither GraphML nor GEXF");
  }
  for (const std::string_view key : {"graph", "creator", "version", "comment"}) {
    for (std::size_t at = graph; start.starts_with(key) && at != std::string::npos;
         at = start.find("graph", at + 1)) {
      if (trim(std::string_view(start).substr(at + 5)).starts_with('[')) return "gml";
    }
  }
  return "";
}

/// The format that the first lines announce, or nothing.
std::string announced(std::string_view sample) {
  while (!sample.empty()) {
    const std::string line = lower(bare(take_line(sample)).substr(0, 200));
    if (line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket")) return "mtx";
    if (!line.empty() && is_konect_banner(line)) return "konect";
    if (line.empty() || has_comment_mark(line)) continue;
    if (line.starts_with("*vertices") || line.starts_with("*network")) return "pajek";
    break;
  }
  return "";
}

/// Whether the lines hold only numbers, in counts that differ as those of an edge list do
/// not.
bool looks_like_adjacency(std::string_view sample) {
  std::size_t fewest = SIZE_MAX;
  std::size_t most = 0;
  for (int lines = 0; !sample.empty() && lines < 200;) {
    const std::string_view line = take_line(sample);
    const auto parts = words(line);
    if (parts.empty() || has_comment_mark(line)) continue;
    if (!std::all_of(parts.begin(), parts.end(), parse_real) || !parse_count(parts[0]))
      return false;
    if (lines++ == 0 && (parts.size() < 2 || parts.size() > 4)) return false;
    fewest = std::min(fewest, parts.size());
    most = std::max(most, parts.size());
  }
  return most >= 2 && most - fewest >= 2;
}

/// Files named .graph are METIS in some collections and edge lists in others. METIS has one line
/// for each node.
bool is_edge_list_in_disguise(std::string_view sample) {
  std::optional<std::uint64_t> nodes;
  std::uint64_t lines = 0;
  while (!sample.empty()) {
    const std::string_view line = take_line(sample);
    const auto parts = words(line);
    if (has_comment_mark(line) || (parts.empty() && (!nodes || trim(sample).empty()))) continue;
    if (parts.size() != 2) return false;
    if (!nodes) nodes = parse_count(parts[0]).value_or(0);
    ++lines;
  }
  return nodes && lines > *nodes + 1;
}

/// A format other than the tables, or nothing.
std::string own_format(TextStream& text) {
  const std::string_view sample = text.preview();
  // This cannot wait for unread_format(), since [TITLE] would pass for JSON.
  std::string_view rest = trim(sample);
  const std::string first = lower(trim(take_line(rest)));
  if (first.size() > 2 && first == "[" + column_key(first) + "]" && !is_digit(first[1])) {
    text.reject(
        "this file has sections, as those of EPANET have, and is not read; save its table of links "
        "as a file of its own. If it is a table already, use `format` csv and `skip_rows`");
  }
  if (looks_like_json(sample)) return "json";
  if (looks_like_ucinet(sample)) return "dl";
  if (looks_like_tntp(sample)) return "tntp";
  std::string name = announced(sample);
  if (name.empty()) name = looks_like_dimacs(sample) ? "dimacs" : structured(text, sample);
  if (!name.empty()) return name;
  const std::string ending = ending_of(text.inner_name());
  if (is_one_of(ending, {".mtx", ".gml", ".graphml", ".gexf", ".tntp", ".json"}))
    return ending.substr(1);
  if (is_one_of(ending, {".gr", ".dimacs"}) && trim(sample).find_first_of("cpCP") == 0)
    return "dimacs";
  if (is_one_of(ending, {".metis", ".mgraph", ".chaco"})) return "metis";
  return ending == ".graph" && !is_edge_list_in_disguise(sample) ? "metis" : "";
}

struct Reading {
  std::string format = "edgelist";
  Evidence evidence = Evidence::none;
};

/// The best reading of a table other than as an edge list.
Reading weigh_table(GraphBuilder& builder) {
  const TableSample sample = sample_table(builder, 500);
  const std::string ending = ending_of(builder.text.inner_name());
  const auto has_type = [](const Row& row) { return row.size() > 2 || words(row[0]).size() > 2; };
  if (ending == ".sif" && (sample.rows.empty() || count_rows(sample.rows, has_type) > 0))
    return {"sif", Evidence::clear};
  if (ending == ".adjlist") return {"adjlist", Evidence::clear};
  Reading best;
  const auto consider = [&](const char* format, Evidence evidence) {
    if (evidence > best.evidence) best = {format, evidence};
  };
  consider("matrix", evidence_of_matrix(sample, builder.options));
  consider("sif", evidence_of_sif(sample));
  consider("adjlist", evidence_of_adjacency_list(builder.text, sample));
  if (ending == ".adj" && best.format == "adjlist") best.evidence = Evidence::clear;
  return best;
}

/// Whether the first line counts the others, as in METIS.
bool counts_its_lines(std::string_view sample) {
  std::optional<std::uint64_t> nodes;
  std::uint64_t lines = 0;
  for (sample = trim(sample); !sample.empty();) {
    std::string_view line = take_line(sample);
    if (has_comment_mark(line)) continue;
    if (nodes) ++lines;
    if (!nodes) nodes = parse_count(take_word(line));
  }
  return nodes == lines;
}

Format choose_table(GraphBuilder& builder, bool may_be_metis) {
  const auto [name, evidence] = weigh_table(builder);
  const Format rival = format_named(name);
  if (may_be_metis && evidence != Evidence::clear) {
    const std::string_view sample = builder.text.preview();
    if (looks_like_adjacency(sample) &&
        (evidence != Evidence::likely || counts_its_lines(sample))) {
      builder.remarks.advice = worded(
          ". Its lines differ in length, so it was taken for METIS; if each has a node and its "
          "neighbours, use `format` adjlist, and if each has one edge, name its nodes with "
          "`columns`");
      return format_named("metis");
    }
  }
  if (evidence == Evidence::likely) {
    builder.remarks.warn(
        "it was taken for {} by its shape; `format` {} confirms it, and `columns` "
        "reads two of its columns as edges",
        rival.title, name);
  }
  if (evidence >= Evidence::likely) return rival;
  if (evidence == Evidence::some) {
    builder.remarks.warn(
        "it was read as an edge list, and could be {}; `format` edgelist or `format` {} "
        "settles it",
        rival.title, name);
    builder.remarks.advice = worded(". If it is {}, use `format` {}", rival.title, name);
  }
  return format_named("edgelist");
}

/// The user's word stands, but not in silence.
void doubt_edge_list(GraphBuilder& builder) {
  if (const std::string other = unread_format(builder.text); !other.empty())
    return builder.remarks.warn("{}", other);
  const auto [name, evidence] = weigh_table(builder);
  if (evidence < Evidence::likely) return;
  if (name == "sif") {
    builder.text.refuse(
        "this looks like SIF, whose second column holds no nodes; use `format` sif, or name "
        "the two columns of nodes with `columns`");
  }
  builder.remarks.warn(
      "it was read as an edge list, as asked, but it looks like {}; `format` {} reads it so",
      format_named(name).title, name);
}

}  // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  names.reserve(formats.size());
  for (const Format& format : formats) names.emplace_back(format.name);
  return names;
}

Format format_named(const std::string& name) {
  std::string wanted = lower(name);
  if (is_one_of(column_key(wanted), {"edgelist", "edges", "txt"})) wanted = "edgelist";
  if (is_one_of(column_key(wanted), {"matrixmarket", "mm"})) wanted = "mtx";
  if (column_key(wanted) == "twomode") wanted = "two-mode";
  if (wanted == "net") wanted = "pajek";
  if (wanted == "gr") wanted = "dimacs";
  for (const Format& format : formats) {
    if (format.name == wanted) return format;
  }
  refuse("there is no format {}{}; the formats are {}", excerpt(name),
         suggestion(name, format_names()), join(format_names(), ", "));
}

Format choose_format(GraphBuilder& builder) {
  TextStream& text = builder.text;
  const ReadOptions& options = builder.options;
  const bool has_columns = !options.column_option().empty();
  std::string name = options.format.empty() ? "" : std::string(format_named(options.format).name);
  const bool is_called_a_table =
      !options.text.shared && (options.text.skip_rows || !options.text.delimiter.empty());
  // What stands above a table may look like anything, so a CSV file is then taken at its word.
  if (name.empty() && !text.sheet() &&
      !(is_called_a_table && ending_of(text.inner_name()) == ".csv")) {
    name = own_format(text);
    const std::string other = name.empty() ? unread_format(text) : "";
    if (!other.empty()) text.reject("{}", other);
  }
  Format format = format_named(name.empty() ? "edgelist" : name);
  if (is_called_a_table && !format.is_table) {
    text.refuse(
        "`delimiter` and `skip_rows` are for tables, and this is {}; `format` csv reads it as "
        "one",
        format.title);
  }
  if (format.is_table) text.start_table();
  if (!options.sheet.empty() && !text.sheet() && name != "dl")
    text.refuse("`sheet` is for workbooks, and this is not one");
  if (name == "xlsx" && !text.sheet()) text.refuse("this is no xlsx workbook");
  if (is_one_of(name, {"edgelist", "snap"}) && !has_columns) doubt_edge_list(builder);
  const bool has_keys =
      name == "json" && (options.direction_column + options.reverse_weight_column).empty();
  if (has_columns && !has_keys && format.read != read_edge_list) {
    text.refuse("`{}` is for edge lists, and this is {}", options.column_option(), format.title);
  }
  if (!has_columns && is_one_of(name, {"", "csv", "tsv", "xlsx"})) {
    const Format table = choose_table(builder, name.empty() && !text.sheet() && !is_called_a_table);
    if (table.read != format.read) format = table;
  }
  if (text.sheet()) format.name = "xlsx";
  return format;
}

}  // namespace betwixt
