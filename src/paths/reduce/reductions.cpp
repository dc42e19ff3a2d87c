#include "paths/reduce/reductions.hpp"

#include <array>

namespace betwixt {

Reductions choose_reductions(const Graph& graph, const Query& query, SourceOrder order) {
  const bool dissects = order == SourceOrder::dissection;
  Reductions chosen{.order = dissects ? order : SourceOrder::balls};
  const bool ends_are_alike = !graph.directed && !query.asymmetric &&
                              (query.nonuniform || (query.all_sources && query.all_targets));
  if (!query.wants_only_totals()) {
    // From one end, a dissection skips half of its cells, and a band gets half of its paths.
    chosen.one_end = ends_are_alike && query.can_merge_sources() && !query.distances_only &&
                     (dissects || query.has_passes_by_radius());
    return chosen;
  }

  if (graph.directed) {
    if (dissects) return chosen;
    if (query.all_sources) chosen.order = SourceOrder::landmarks;
    // Folding a pendant source drops the credit of its own arc, and of itself as an end. With
    // lengths, that arc also has a say in which paths tie.
    chosen.pendant_sources =
        query.all_sources && !query.edges && !query.endpoints && !graph.weighted;
    return chosen;
  }
  if (!graph.weighted && query.all_sources) chosen.order = order;
  // Splitting copies the cut vertices, and the copies need numbers too.
  if (graph.nodes() > max_nodes / 2) return chosen;
  chosen.one_end = ends_are_alike;
  // The closed forms of blocks count pairs, not paths. Those of trees need the sweep's help.
  chosen.blocks = !query.stress;
  chosen.trees = query.stress && chosen.one_end && !dissects;
  chosen.twins = (chosen.blocks || chosen.trees) && !graph.weighted && !dissects;
  return chosen;
}

std::string Reductions::in_words(std::string_view of_method) const {
  // Results store these words, so they stay as they were released.
  constexpr std::array orders = {"drawn order",    "label order",      "ball order",
                                 "landmark order", "dissection order", "star order"};
  std::string words;
  for (const auto& [used, name] : {std::pair<bool, std::string_view>(undirected, "undirected"),
                                   {unit_lengths, "unit lengths"},
                                   {blocks, "blocks"},
                                   {trees, "trees"},
                                   {twins, "twins"},
                                   {one_end, "one end"},
                                   {pendant_sources, "feeders"},
                                   {!of_method.empty(), of_method}}) {
    if (used) (words += name) += ", ";
  }
  return words + orders.at(static_cast<std::size_t>(order));
}

}  // namespace betwixt
