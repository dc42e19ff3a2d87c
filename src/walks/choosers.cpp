#include "walks/choosers.hpp"

#include <cmath>
#include <vector>

namespace betwixt {

Nearness::Nearness(std::span<const double> lengths) {
  if (lengths.empty()) return;
  const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
  factor_ = std::ldexp(1.0, (std::ilogb(*shortest) + std::ilogb(*longest)) / 2);
}

void ByNearness::replicate(const Graph& graph, const Context& context) {
  context.replicate(cells_);
  context.replicate(partial_sums_);
  context.world.broadcast(nearness_);
  lengths_ = graph.lengths;
}

ByNearness::ByNearness(const Graph& graph) : nearness_(graph.lengths), lengths_(graph.lengths) {
  Buffer<Cell> cells(graph.arcs());
  Buffer<double> sums(graph.arcs());
  std::vector<double> loads;
  std::vector<Node> light;
  std::vector<Node> heavy;
  for (Node v = 0; v < graph.nodes(); ++v) {
    const Arc begin = graph.offsets[v];
    const std::uint64_t degree = graph.degree(v);
    const auto tree = [&](std::uint64_t i) {
      return i < degree ? sums[begin + i] : nearness_(lengths_[begin + i - degree]);
    };
    for (std::uint64_t i = degree; i-- > 1;) sums[begin + i] = tree(2 * i) + tree(2 * i + 1);

    loads.clear();
    light.clear();
    heavy.clear();
    for (Node i = 0; i < degree; ++i) {
      loads.push_back(tree(degree + i) / tree(1) * static_cast<double>(degree));
      (loads[i] < 1 ? light : heavy).push_back(i);
      cells[begin + i] = {0, {graph.heads[begin + i], graph.heads[begin + i]}};
    }
    while (!light.empty() && !heavy.empty()) {
      const Node small = light.back();
      const Node large = heavy.back();
      light.pop_back();
      cells[begin + small].threshold = static_cast<std::uint64_t>(loads[small] * 0x1p64);
      cells[begin + small].heads[1] = graph.heads[begin + large];
      loads[large] = std::max(0.0, loads[large] + loads[small] - 1);
      if (loads[large] >= 1) continue;
      heavy.pop_back();
      light.push_back(large);
    }
  }
  cells_ = std::move(cells);
  partial_sums_ = std::move(sums);
}

double ByNearness::mass(List list, Node from, Node to) const {
  const std::uint64_t degree = list.degree;
  const auto tree = [&](std::uint64_t i) {
    return i < degree ? partial_sums_[list.begin + i]
                      : nearness_(lengths_[list.begin + i - degree]);
  };
  double total = 0;
  for (std::uint64_t low = from + degree, high = to + degree; low < high; low /= 2, high /= 2) {
    if (low % 2 == 1) total += tree(low++);
    if (high % 2 == 1) total += tree(--high);
  }
  return total;
}

std::uint64_t ByUse::uses_before(const std::uint64_t* trees, List list, Node place) {
  const std::uint64_t* const tree = trees + list.begin;
  if (place == list.degree) return tree[0];
  std::uint64_t uses = 0;
  for (Node low = 0, size = list.degree; low < place;) {
    const Node half = size / 2;
    const bool right = place >= low + half;
    uses += right ? tree[low + half] : 0;
    low += right ? half : 0;
    size = right ? size - half : half;
  }
  return uses;
}

}  // namespace betwixt
