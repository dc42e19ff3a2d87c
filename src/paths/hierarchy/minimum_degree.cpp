#include "paths/hierarchy/minimum_degree.hpp"

#include <array>
#include <bit>

#include "support/interruption.hpp"

namespace betwixt {
namespace {

/// A bit for each neighbour.
struct NeighbourBits {
  std::uint64_t inside = 0;
  std::uint64_t outside = 0;  ///< beyond 64 of them, some share a bit

  [[nodiscard]] int count() const { return std::popcount(inside) + std::popcount(outside); }
};

}  // namespace

void order_by_minimum_degree(const Graph& graph, std::span<Node> nodes) {
  assert(nodes.size() <= most_for_minimum_degree);
  if (nodes.size() <= 1) return;
  std::array<Node, most_for_minimum_degree> names{};
  const auto count =
      static_cast<std::size_t>(std::ranges::copy(nodes, names.begin()).out - names.begin());
  const std::span<Node> inside(names.data(), count);
  std::ranges::sort(inside);
  std::array<Node, 64> outside{};
  std::size_t known = 0;
  std::array<NeighbourBits, most_for_minimum_degree> neighbours{};
  std::array<int, most_for_minimum_degree> degrees{};
  for (std::size_t i = 0; i < count; ++i) {
    for (const Node w : graph.neighbours(inside[i])) {
      if (const auto at = std::ranges::lower_bound(inside, w); at != inside.end() && *at == w) {
        neighbours[i].inside |= std::uint64_t{1} << (at - inside.begin());
        continue;
      }
      const auto place = static_cast<std::size_t>(
          std::find(outside.begin(), outside.begin() + known, w) - outside.begin());
      if (place == known && known < outside.size()) outside[known++] = w;
      neighbours[i].outside |= std::uint64_t{1} << (place < outside.size() ? place : w % 64);
    }
    degrees[i] = neighbours[i].count();
    allow_interruption(count + graph.degree(inside[i]));
  }
  for (Node& next : nodes) {
    const auto v = static_cast<std::size_t>(
        std::min_element(degrees.begin(), degrees.begin() + count) - degrees.begin());
    next = inside[v];
    degrees[v] = INT32_MAX;
    for (std::uint64_t left = neighbours[v].inside; left != 0; left &= left - 1) {
      const auto w = static_cast<std::size_t>(std::countr_zero(left));
      NeighbourBits& bits = neighbours[w];
      bits.inside =
          (bits.inside | neighbours[v].inside) & ~(std::uint64_t{1} << v | std::uint64_t{1} << w);
      bits.outside |= neighbours[v].outside;
      degrees[w] = bits.count();
    }
  }
}

}  // namespace betwixt
