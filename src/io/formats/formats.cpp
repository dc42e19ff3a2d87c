#include "io/formats/formats.hpp"

#include <array>
#include <filesystem>

#include "io/formats/dimacs.hpp"
#include "io/formats/edge_list.hpp"
#include "io/formats/gexf.hpp"
#include "io/formats/gml.hpp"
#include "io/formats/graphml.hpp"
#include "io/formats/json.hpp"
#include "io/formats/konect.hpp"
#include "io/formats/matrix_market.hpp"
#include "io/formats/metis.hpp"
#include "io/formats/pajek.hpp"
#include "io/formats/tntp.hpp"
#include "io/formats/ucinet.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::array formats = {
    Format{"edgelist", "an edge list", read_edge_list},
    Format{"snap", "an edge list", read_edge_list},
    Format{"csv", "an edge list", read_edge_list},
    Format{"tsv", "an edge list", read_edge_list},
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
  std::replace(line.begin(), line.end(), ',', ' ');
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
  const std::string_view after =
      graph == std::string::npos ? "" : trim(std::string_view(start).substr(graph + 5));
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
  const bool json = (start.starts_with('{') || start.starts_with('[')) &&
                    trim(start.substr(1)).find_first_of("\"{[") == 0;
  const bool dot = is_one_of(start.substr(0, graph), {"", "di", "strict ", "strict di"}) &&
                   after.substr(0, after.find('\n')).find('{') != std::string_view::npos;
  if (json || dot)
    text.reject("this looks like {}, which is not read; save the graph as GraphML or an edge list",
                json ? "JSON" : "DOT");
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

}  // namespace

std::string_view bare(std::string_view line) {
  line = trim(line);
  while (line.ends_with(',') || line.ends_with(';')) line = trim(line.substr(0, line.size() - 1));
  return line;
}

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
  if (wanted == "net") wanted = "pajek";
  if (wanted == "gr") wanted = "dimacs";
  for (const Format& format : formats) {
    if (format.name == wanted) return format;
  }
  refuse("there is no format {}{}; the formats are {}", excerpt(name),
         suggestion(name, format_names()), join(format_names(), ", "));
}

Format detect_format(TextStream& text) {
  const std::string_view sample = text.preview();
  if (looks_like_json(sample)) return format_named("json");
  if (looks_like_ucinet(sample)) return format_named("dl");
  if (looks_like_tntp(sample)) return format_named("tntp");
  std::string name = announced(sample);
  if (name.empty()) name = looks_like_dimacs(sample) ? "dimacs" : structured(text, sample);
  if (!name.empty()) return format_named(name);
  const std::string ending = lower(std::filesystem::path(text.inner_name()).extension().string());
  if (is_one_of(ending, {".mtx", ".gml", ".graphml", ".gexf"}))
    return format_named(ending.substr(1));
  if (is_one_of(ending, {".gr", ".dimacs"}) && trim(sample).find_first_of("cpCP") == 0)
    return format_named("dimacs");
  if (is_one_of(ending, {".metis", ".mgraph", ".chaco"})) return format_named("metis");
  if (ending == ".graph" && !is_edge_list_in_disguise(sample)) return format_named("metis");
  if (looks_like_adjacency(sample)) {
    return {"metis", "METIS", [](Draft& draft) {
              try {
                read_metis(draft);
              } catch (const Error& error) {
                refuse(
                    "{}. Its lines differ in length, so it was taken for METIS; --format edgelist "
                    "reads the first two columns as edges",
                    error.what());
              }
            }};
  }
  return format_named("edgelist");
}

}  // namespace betwixt
