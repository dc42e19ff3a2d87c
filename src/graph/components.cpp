#include "graph/components.hpp"

#include "support/parallel.hpp"

namespace betwixt {

DisjointSets::DisjointSets(Node count)
    : parent_(tabulate(count, [](Node v) { return v; })), size_(filled<Node>(count, 1)) {}

void DisjointSets::join(Node a, Node b) {
  a = find(a);
  b = find(b);
  if (a == b) return;
  if (size_[a] < size_[b]) std::swap(a, b);
  parent_[b] = a;
  size_[a] += size_[b];
}

DisjointSets components(const Graph& graph) {
  DisjointSets sets(graph.nodes());
  graph.each_edge([&](Node tail, Node head, Arc) {
    sets.join(tail, head);
    allow_interruption(1);
  });
  return sets;
}

ComponentSummary summarize_components(const Graph& graph) {
  DisjointSets sets = components(graph);
  ComponentSummary summary;
  std::uint64_t pairs = 0;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (sets.find(v) != v) continue;
    const Node size = sets.size_of(v);
    ++summary.count;
    summary.largest = std::max(summary.largest, size);
    summary.isolated += size == 1 ? 1 : 0;
    pairs += std::uint64_t{size} * (size - 1);
  }
  if (pairs > 0) summary.mean_reach = static_cast<double>(pairs) / graph.nodes();
  return summary;
}

std::vector<Node> largest_component(const Graph& graph) {
  DisjointSets sets = components(graph);
  Node best = 0;
  for (Node v = 1; v < graph.nodes(); ++v) {
    if (sets.size_of(v) > sets.size_of(best)) best = v;
  }
  std::vector<Node> members;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (sets.find(v) == sets.find(best)) members.push_back(v);
  }
  return members;
}

std::vector<Node> nodes_with_edges(const Graph& graph) {
  std::vector<bool> entered(graph.nodes());
  for (const Node head : graph.heads) entered[head] = true;
  std::vector<Node> members;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (entered[v] || graph.degree(v) > 0) members.push_back(v);
  }
  return members;
}

}  // namespace betwixt
