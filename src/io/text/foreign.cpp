#include "io/text/foreign.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::array<std::string_view, 3> magic;
  std::string_view what;
  std::string_view remedy;
};

// No remedy holds the file's name, which could run as code when it is pasted.
constexpr std::array foreign_formats{
    ForeignFormat{{"PAR1", "PARE"},
                  "a Parquet file",
                  "convert it, as with pandas.read_parquet(FILE).to_csv('edges.csv', index=False)"},
    ForeignFormat{{"ARROW1", "FEA1"},
                  "an Arrow or Feather file",
                  "convert it, as with pandas.read_feather(FILE).to_csv('edges.csv', index=False)"},
    ForeignFormat{{"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"},
                  "an old Excel workbook (.xls), an encrypted one, or another Office file",
                  "save it as .xlsx without a password, or as CSV"},
    ForeignFormat{{"\x93NUMPY"},
                  "a NumPy file (.npy or .npz)",
                  "write an array of edges with numpy.savetxt('edges.txt', array, fmt='%s'), or a "
                  "matrix with scipy.io.mmwrite('graph.mtx', matrix)"},
    ForeignFormat{{"MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"},
                  "a MATLAB file (.mat)",
                  "write the edges with writematrix or writetable, or convert a matrix with "
                  "scipy.io.mmwrite('graph.mtx', scipy.io.loadmat(FILE)[NAME])"},
    ForeignFormat{{"RDX2\n", "RDX3\n", "X\n\0\0\0"sv},
                  "R data (.RData or .rds)",
                  "in R, write the edges with write.csv(edges, 'edges.csv', row.names = FALSE)"},
    ForeignFormat{{"7z\xBC\xAF\x27\x1C"}, "a 7z archive", "unpack it first, as with 7z x FILE"},
    ForeignFormat{{"Rar!\x1A\x07"}, "a rar archive", "unpack it first, as with unrar x FILE"},
};

/// [strict] graph|digraph [name] {
bool looks_like_dot(std::string_view sample) {
  const std::string start = lower(after_comments(sample).substr(0, 400));
  const std::size_t brace = start.find('{');
  if (brace == std::string::npos) return false;
  std::string_view head = trim(std::string_view(start).substr(0, brace));
  if (head.starts_with("strict")) head = trim(head.substr(6));
  if (head.starts_with("di")) head.remove_prefix(2);
  if (!head.starts_with("graph")) return false;
  const std::string_view name = after_comments(head.substr(5));
  const bool is_one_name =
      name.empty() ||
      (name.size() < head.size() - 5 && name.find_first_of(" \t\n,") == std::string_view::npos) ||
      name.starts_with('"');
  // An edge of NetworkX's may have a node named graph, and then a dictionary.
  const std::string_view body = std::string_view(start).substr(brace + 1);
  return is_one_name && !body.starts_with('\'') && !body.starts_with("}\n");
}

/// Nodes with their names, a line with # alone, then edges between those nodes.
bool looks_like_tgf(std::string_view sample) {
  if (sample.find('#') == std::string_view::npos) return false;
  std::set<std::string_view> nodes;
  std::vector<std::string_view> names;
  for (std::string_view line; (line = trim(take_line(sample))) != "#";) {
    if (sample.empty() || has_comment_mark(line)) return false;
    if (!line.empty() && !nodes.insert(take_word(line)).second) return false;
    names.push_back(trim(line));
  }
  const auto is_node = [&](std::string_view word) { return nodes.contains(word); };
  std::size_t edges = 0;
  while (!sample.empty()) {
    std::string_view line = trim(take_line(sample));
    if (line.empty()) continue;
    const std::string_view tail = take_word(line);
    if (!is_node(tail) || !is_node(take_word(line))) return false;
    ++edges;
  }
  return edges > 0 &&
         2 * static_cast<std::size_t>(std::ranges::count_if(names, is_node)) < names.size();
}

/// "# node", then a neighbour and perhaps a weight to a line.
bool looks_like_lgl(std::string_view sample) {
  std::set<std::string_view> heads;
  std::vector<std::string_view> neighbours;
  std::string_view head;
  bool unlike_edges = false;
  while (!sample.empty() && neighbours.size() < 2000) {
    const auto parts = words(trim(take_line(sample)));
    if (parts.empty()) continue;
    if (parts[0] == "#" && parts.size() == 2) {
      heads.insert(head = parts[1]);
      continue;
    }
    if (head.empty() || parts.size() > 2 || parts[0] == head ||
        (parts.size() == 2 && !is_number(parts[1])))
      return false;
    neighbours.push_back(parts[0]);
    unlike_edges |= parts.size() == 1 || is_fraction(parts[1]) || !is_number(parts[0]);
  }
  const auto is_head = [&](std::string_view word) { return heads.contains(word); };
  return heads.size() > 1 && unlike_edges && std::ranges::any_of(neighbours, is_head);
}

}  // namespace

void refuse_foreign_format(const std::string& name, std::string_view start) {
  // Text may start with the same letters: PAR1 is a gene.
  if (std::ranges::none_of(start, is_binary)) return;
  for (const ForeignFormat& format : foreign_formats) {
    for (const std::string_view magic : format.magic) {
      if (!magic.empty() && start.starts_with(magic))
        refuse("{}: this is {}, which cannot be read; {}", name, format.what, format.remedy);
    }
  }
}

std::string unread_format(TextStream& text) {
  const std::string_view sample = text.preview();
  const std::string name = lower(text.inner_name());
  const std::string start = lower(after_comments(sample).substr(0, 10));
  const auto verdict = [](std::string_view format, std::string_view conversion) {
    return fmt::format("this looks like {}, which is not read; {}", format, conversion);
  };
  if (looks_like_dot(sample) || ((name.ends_with(".dot") || name.ends_with(".gv")) &&
                                 sample.find('{') != std::string_view::npos))
    return verdict("DOT", "Graphviz converts it with gv2gml -o graph.gml FILE");
  if (start.starts_with("nodedef>") || start.starts_with("edgedef>"))
    return verdict("GDF", "open it in Gephi, and export it as GEXF or GraphML");
  if (name.ends_with(".tgf") || looks_like_tgf(sample))
    return verdict("TGF", "open it in yEd and save it as GraphML, or keep only the lines after #");
  if (name.ends_with(".lgl") || looks_like_lgl(sample)) {
    return verdict("LGL",
                   "igraph converts it with "
                   "Graph.Read_Lgl(FILE, directed=False).write_graphml('graph.graphml')");
  }
  return "";
}

}  // namespace betwixt
