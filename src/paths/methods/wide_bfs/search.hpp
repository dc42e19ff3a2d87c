// A breadth-first search from 512 sources at once, for measures that need only distances.
#pragma once

#include <array>

#include "paths/accumulators.hpp"
#include "paths/brandes/frontier.hpp"
#include "paths/brandes/search.hpp"

namespace betwixt {

/// One bit for each source: a cache line, and one AVX-512 register.
struct WideMask {
  static constexpr std::size_t lanes = 512;
  std::array<std::uint64_t, lanes / 64> words{};

  WideMask& operator|=(const WideMask& other) { return *this = *this | other; }
  WideMask operator|(WideMask other) const {
    for (std::size_t i = 0; i < words.size(); ++i) other.words[i] |= words[i];
    return other;
  }
  WideMask operator&(WideMask other) const {
    for (std::size_t i = 0; i < words.size(); ++i) other.words[i] &= words[i];
    return other;
  }
  WideMask operator~() const {
    WideMask result;
    for (std::size_t i = 0; i < words.size(); ++i) result.words[i] = ~words[i];
    return result;
  }
};

struct WideSearch {
  WideSearch(const SearchScope& scope, const Query& asked)
      : graph(scope.graph),
        halo(scope.halo),
        query(asked),
        simd(scope.simd),
        frontier(graph.nodes(), halo) {}

  static constexpr std::uint64_t bytes_per_node =
      Frontier<WideMask>::bytes_per_node + sizeof(WideMask) + 2 * sizeof(Node);

  /// no_node stands for another rank's source. `weights` has one for each of the 512 lanes, or is
  /// null if all are 1.
  void run(std::span<const Node> sources, const double* weights,
           std::span<const DistanceSums> bands);

  Graph graph;
  Halo* halo;
  const Query& query;
  Simd simd;
  Frontier<WideMask> frontier;
  Buffer<Node> reached;
  Buffer<Node> level;
  Buffer<WideMask> level_masks;
};

}  // namespace betwixt
