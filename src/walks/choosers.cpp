#include "walks/choosers.hpp"

#include <cmath>

namespace betwixt {
namespace {

/// ⌊fraction × 2^64⌋. Taken whole, the conversion would branch on the highest bit.
std::uint64_t fraction_in_bits(double fraction) {
  const auto high = static_cast<std::int64_t>(fraction * 0x1p32);
  const auto low =
      static_cast<std::int64_t>((fraction * 0x1p32 - static_cast<double>(high)) * 0x1p32);
  return static_cast<std::uint64_t>(high) << 32U | static_cast<std::uint64_t>(low);
}

}  // namespace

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
  Buffer<double> tree;
  Buffer<Node> light;
  Buffer<Node> heavy;
  for (Node v = 0; v < graph.nodes(); ++v) {
    const Arc begin = graph.offsets[v];
    const std::size_t degree = graph.degree(v);
    if (degree == 0) continue;
    tree.resize(2 * degree);
    light.resize(degree + 1);
    heavy.resize(degree + 1);
    double* const loads = &tree[degree];
    const Node* const heads = &graph.heads[begin];
    for (std::size_t i = 0; i < degree; ++i) loads[i] = nearness_(lengths_[begin + i]);
    for (std::size_t i = degree; i-- > 1;)
      sums[begin + i] = tree[i] = tree[2 * i] + tree[2 * i + 1];

    // No branch could foresee which stack a place goes to, so it is written to both.
    const double total = tree[1];
    std::size_t lights = 0;
    std::size_t heavies = 0;
    for (Node i = 0; i < degree; ++i) {
      loads[i] = loads[i] / total * static_cast<double>(degree);
      light[lights] = heavy[heavies] = i;
      lights += static_cast<std::size_t>(loads[i] < 1);
      heavies = i + 1 - lights;
      cells[begin + i] = {0, {heads[i], heads[i]}};
    }
    while (lights > 0 && heavies > 0) {
      const Node small = light[--lights];
      const Node large = heavy[heavies - 1];
      cells[begin + small] = {fraction_in_bits(loads[small]), {heads[small], heads[large]}};
      loads[large] = std::max(0.0, loads[large] + loads[small] - 1);
      if (loads[large] >= 1) continue;
      --heavies;
      light[lights++] = large;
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
