#include "io/text/table_role.hpp"

#include <vector>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

TableRole role_of_word(std::string_view word) {
  if (is_one_of(word, {"edges", "edge", "edgelist", "links", "link", "linklist", "ties", "arcs",
                       "connections", "relationships", "relations", "rels", "interactions"})) {
    return TableRole::edges;
  }
  if (is_one_of(word, {"nodes", "node", "nodelist", "vertices", "vertex", "vertexes", "elements"}))
    return TableRole::nodes;
  return TableRole::unknown;
}

}  // namespace

NamedTable named_table(std::string_view name) {
  NamedTable table;
  for (const std::string& word : name_parts(name)) {
    if (const TableRole role = role_of_word(word); role != TableRole::unknown) {
      table.role = role;
    } else if (!is_one_of(word,
                          {"list", "table", "data", "attributes", "net", "network", "graph"})) {
      table.subject += word;
    }
  }
  return table;
}

}  // namespace betwixt
