#include "io/text/table_role.hpp"

#include <algorithm>
#include <vector>

#include "support/text.hpp"

namespace betwixt {
namespace {

enum class Letter { none, digit, capital, small };

Letter letter_of(char c) {
  if (is_digit(c)) return Letter::digit;
  if (c >= 'A' && c <= 'Z') return Letter::capital;
  return (c >= 'a' && c <= 'z') || static_cast<signed char>(c) < 0 ? Letter::small : Letter::none;
}

/// "myEdges_2020" is my, edges and 2020.
std::vector<std::string> words_in_name(std::string_view name) {
  std::vector<std::string> found;
  Letter last = Letter::none;
  for (const char c : name) {
    const Letter letter = letter_of(c);
    if (letter != Letter::none) {
      if (letter != last && (last != Letter::capital || letter != Letter::small))
        found.emplace_back();
      found.back() += lower({&c, 1});
    }
    last = letter;
  }
  return found;
}

TableRole role_of_word(std::string_view word) {
  if (is_one_of(word, {"edges", "edge", "edgelist", "links", "link", "linklist", "ties", "arcs",
                       "connections", "relationships", "relations", "rels", "interactions"})) {
    return TableRole::edges;
  }
  if (is_one_of(word, {"nodes", "node", "nodelist", "vertices", "vertex", "vertexes", "elements"}))
    return TableRole::nodes;
  if (is_one_of(word, {"readme", "about", "notes", "note", "info", "instructions", "legend", "help",
                       "metadata", "description", "codebook", "license", "licence"})) {
    return TableRole::notes;
  }
  return is_one_of(word, {"net", "network", "graph"}) ? TableRole::network : TableRole::unknown;
}

}  // namespace

NamedTable named_table(std::string_view name) {
  const std::vector<std::string> parts = words_in_name(name);
  NamedTable table;
  std::size_t telling = parts.size();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool read_me = parts[i] == "me" && i > 0 && parts[i - 1] == "read";
    const TableRole role = read_me ? TableRole::notes : role_of_word(parts[i]);
    // The last word that tells decides, as in "links_nodes", but "edges_graph" holds edges.
    const bool yields = role == TableRole::network && table.role != TableRole::unknown;
    if (role == TableRole::unknown || yields) continue;
    table.role = role;
    telling = i;
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i != telling && !is_one_of(parts[i], {"list", "table"})) table.subject += parts[i];
  }
  return table;
}

}  // namespace betwixt
