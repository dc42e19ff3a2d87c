#include "io/graph_warnings.hpp"

#include "graph/components.hpp"
#include "io/text/name_table.hpp"
#include "io/text/numbers.hpp"
#include "support/text.hpp"

namespace betwixt {

void warn_of_stray_words(const Labels& labels, const std::string& file, const Notes& notes) {
  std::vector<std::string> others;
  std::size_t numbers = 0;
  for (Node v = 0; v < labels.texts.size(); ++v) {
    const std::string_view label = labels.texts[v];
    if (is_one_of(label, {"NA", "NaN", "nan", "NULL", "null", "None", "#N/A", "N/A", "n/a", "<NA>",
                          "\\N", "-", "?", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?"})) {
      notes.warn("{}: {} was read as a node; if it marks a missing value, remove those rows", file,
                 excerpt(label));
    } else if (others.size() <= 2 && is_number(label)) {
      ++numbers;
    } else if (others.size() <= 2) {
      others.push_back(excerpt(label));
    }
  }
  // Such as a row of totals, or a second header.
  if (!others.empty() && others.size() <= 2 && numbers >= 5 * others.size())
    notes.warn("{}: all its labels are numbers but {}; is that a node?", file, listed(others));
}

void warn_of_lookalikes(const Labels& labels, const std::string& file, const Notes& notes) {
  NameTable plain;
  for (Node v = 0; v < labels.texts.size(); ++v) {
    std::string key = lower(labels.texts[v]);
    for (const std::string_view mark : {" ", "\u00A0", "."}) {
      for (std::size_t at = 0; (at = key.find(mark, at)) != std::string::npos &&
                               (mark != "." || at + 1 == key.size());) {
        key.erase(at, mark.size());
      }
    }
    const Node earlier = plain.number(key);
    if (earlier == v) continue;
    return notes.warn("{}: labels such as {} and {} look alike, and are different nodes", file,
                      excerpt(labels.texts[earlier]), excerpt(labels.texts[v]));
  }
}

void warn_of_lone_edges(const Graph& graph, const std::string& file, const ReadOptions& options,
                        const Notes& notes) {
  if (graph.edges() < 10 || graph.nodes() != 2 * graph.edges() || !options.columns.empty() ||
      nodes_with_edges(graph).size() != graph.nodes()) {
    return;
  }
  notes.warn(
      "{}: no two of its edges share a node; is it a table of nodes, or are its edges in "
      "other `columns`?",
      file);
}

}  // namespace betwixt
