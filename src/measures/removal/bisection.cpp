#include "measures/removal/bisection.hpp"

namespace betwixt {
namespace {

/// The best cut may be so many times narrower than one that a breadth-first order finds.
constexpr double cut_slack = 8;

std::vector<Node> breadth_first_from(const Graph& graph, Node start) {
  std::vector<Node> order = {start};
  std::vector<bool> seen(graph.nodes());
  seen[start] = true;
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Node head : graph.neighbours(order[next])) {
      if (!seen[head]) order.push_back(head);
      seen[head] = true;
    }
  }
  return order;
}

/// Of the cuts that leave a quarter of the arcs or more on each side. The edges of the search tree
/// do not count, since a tree is halved by one removal however wide its levels are.
double narrowest_cut(const Graph& graph, std::span<const Node> order) {
  enum class State : std::uint8_t { unseen, queued, inside };
  std::vector<State> states(graph.nodes());
  double cut = 1;
  auto narrowest = static_cast<double>(graph.edges());
  Arc arcs = 0;
  for (const Node v : order) arcs += graph.degree(v);
  Arc inside = 0;
  for (std::size_t i = 0; 4 * inside < 3 * arcs; ++i) {
    inside += graph.degree(order[i]);
    states[order[i]] = State::inside;
    if (i > 0) ++cut;  // its own tree edge is taken off below, though it was never counted
    for (const Node head : graph.neighbours(order[i])) {
      if (states[head] == State::unseen) {
        states[head] = State::queued;
      } else {
        cut += states[head] == State::inside ? -1 : 1;
      }
    }
    if (4 * inside >= arcs) narrowest = std::min(narrowest, cut);
  }
  return narrowest;
}

}  // namespace

double removals_to_halve(const Graph& graph, Removing kind) {
  if (graph.edges() == 0) return 0;
  const std::vector<Node> component = largest_component(graph);
  // From a node on the rim, the levels cross a network in space the short way.
  const std::vector<Node> order =
      breadth_first_from(graph, breadth_first_from(graph, component[0]).back());
  double cut = narrowest_cut(graph, order);
  if (kind == Removing::edges) return cut / cut_slack;
  // No nodes take so many edges away sooner than those of the highest degree.
  std::vector<Node> degrees;
  degrees.reserve(component.size());
  for (const Node v : component) degrees.push_back(graph.degree(v));
  std::ranges::sort(degrees, std::greater());
  std::size_t nodes = 0;
  while (cut > 0 && nodes < degrees.size()) cut -= degrees[nodes++];
  return static_cast<double>(nodes);
}

}  // namespace betwixt
