#include "io/formats/formats.hpp"

#include <array>

#include "io/formats/dimacs.hpp"
#include "io/formats/gexf.hpp"
#include "io/formats/gml.hpp"
#include "io/formats/graphml.hpp"
#include "io/formats/json.hpp"
#include "io/formats/konect.hpp"
#include "io/formats/matrix_market.hpp"
#include "io/formats/metis.hpp"
#include "io/formats/pajek.hpp"
#include "io/formats/tables/edge_list.hpp"
#include "io/formats/tntp.hpp"
#include "io/formats/ucinet.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

#include "io/formats/tables/adjacency_list.hpp"

#include "io/formats/tables/matrix.hpp"

#include "io/formats/tables/sif.hpp"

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

}  // namespace betwixt
