// Finds the shortest paths from a batch of sources.
#pragma once

#include <memory>

#include "engine/halo.hpp"
#include "paths/search/dag.hpp"

namespace betwixt {

struct SearchScope {
  Graph graph;
  Halo* halo = nullptr;  ///< when the graph is a rank's part of a larger one
  double cutoff = no_cutoff;
  bool edges = false;           ///< record which arc each link is
  bool distances_only = false;  ///< with weights: stop before the DAG
  Node cached_nodes = 500'000;  ///< above this many, arrays over all nodes outgrow the cache
};

/// What a batch may take: the DAG, the search's own scratch, and `row_bytes` for each reached node.
struct Allowance {
  std::uint64_t bytes = 0;
  std::uint64_t row_bytes = 0;
};

class Search {
 public:
  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Fills `dag`, with sources[i] in lane i of `width`; no_node stands for another rank's source.
  /// Returns false, on all the ranks of a halo, if the allowance is too small. The search is then
  /// of no further use.
  virtual bool run(std::span<const Node> sources, unsigned width, Allowance allowance) = 0;

  Dag dag;
};

std::unique_ptr<Search> breadth_first_search(const SearchScope& scope);
std::unique_ptr<Search> weighted_search(const SearchScope& scope);
/// For a whole directed graph without weights or a cutoff. Its levels are not depths, and it takes
/// dead_end_bytes() beyond its allowance.
std::unique_ptr<Search> dead_end_search(const SearchScope& scope);
std::uint64_t dead_end_bytes(const SearchScope& scope);
/// For a whole graph that suits it, without a cutoff. Its DAG has no distances and visits only the
/// junctions, and it takes chain_bytes() beyond its allowance.
std::unique_ptr<Search> chain_search(const SearchScope& scope);
bool suits_chain_search(const Graph& graph);
std::uint64_t chain_bytes(const SearchScope& scope);

/// How a step of a search ended. Ranks go by the last one that any of them reports.
enum class Step : std::uint64_t { finished, continuing, out_of_room };

inline Step agree(const Halo* halo, Step step) {
  return halo == nullptr ? step : Step{halo->world().max(static_cast<std::uint64_t>(step))};
}

}  // namespace betwixt
