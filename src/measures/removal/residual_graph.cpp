#include "measures/removal/residual_graph.hpp"

#include <map>
#include <numeric>

#include "graph/blocks.hpp"

namespace betwixt {

Graph EdgeTable::skeleton() const {
  return build_graph({.nodes = nodes, .edges = Buffer<Edge>(ends)});
}

ResidualGraph::ResidualGraph(const EdgeTable& table, Removing kind, std::span<const double> steps)
    : table_(table), kind_(kind), component_of_(table.nodes), place_(table.nodes) {
  for (const double step : steps) removed_.push_back(step != 0);
  Region all{std::vector<Item>(table.nodes), std::vector<Item>(table.ends.size())};
  std::iota(all.nodes.begin(), all.nodes.end(), Item{0});
  std::iota(all.edges.begin(), all.edges.end(), Item{0});
  drop_removed(all);
  split(all);
}

void ResidualGraph::remove(std::span<const Item> items) {
  std::map<Node, std::vector<Item>> by_component;
  for (const Item item : items) {
    removed_[item] = true;
    by_component[component_of_[kind_ == Removing::nodes ? item : table_.ends[item].tail]].push_back(
        item);
  }
  for (const auto& [first, lost] : by_component) {
    const Region component = std::move(components_.extract(first).mapped());
    by_size_.erase({static_cast<Node>(component.nodes.size()), first});
    Region left = component;
    drop_removed(left);
    // Rescoring one block is enough only if the same pairs still cross the other blocks. A removed
    // node takes its pairs with it, and a removed arc may have been the only path for some pair.
    // So may an edge that led round a zone.
    if (split(left) != 1 || kind_ == Removing::nodes || table_.directed || !table_.zones.empty())
      continue;
    std::optional<Region> block = block_with(component, lost);
    if (!block) continue;
    drop_removed(*block);
    changes_.back() = std::move(*block);
  }
}

Graph ResidualGraph::graph_of(const Region& region) {
  number(region);
  EdgeList list{static_cast<Node>(region.nodes.size()), table_.directed, table_.weighted, {}, {}};
  list.edges.reserve(region.edges.size());
  for (const Item edge : region.edges) {
    const auto [tail, head] = placed(edge);
    list.add(tail, head, table_.weighted ? table_.lengths[edge] : 1);
  }
  Graph graph = build_graph(std::move(list));
  graph.zones = zones_among(table_.zones, region.nodes);
  return graph;
}

std::vector<const Region*> ResidualGraph::largest_components() const {
  std::vector<const Region*> found;
  for (auto next = by_size_.lower_bound({largest(), 0}); next != by_size_.end(); ++next)
    found.push_back(&components_.at(next->second));
  return found;
}

void ResidualGraph::number(const Region& region) {
  for (Node i = 0; i < region.nodes.size(); ++i) place_[region.nodes[i]] = i;
}

void ResidualGraph::drop_removed(Region& region) const {
  const auto is_removed = [&](Item item) { return removed_[item]; };
  if (kind_ == Removing::edges) {
    std::erase_if(region.edges, is_removed);
    return;
  }
  std::erase_if(region.nodes, is_removed);
  std::erase_if(region.edges, [&](Item edge) {
    return removed_[table_.ends[edge].tail] || removed_[table_.ends[edge].head];
  });
}

std::size_t ResidualGraph::split(const Region& region) {
  number(region);
  const auto size = static_cast<Node>(region.nodes.size());
  DisjointSets sets(size);
  for (const Item edge : region.edges) sets.join(placed(edge).tail, placed(edge).head);
  std::vector<Region> parts;
  Buffer<Node> part_of(size, no_node);
  for (Node i = 0; i < size; ++i) {
    Node& part = part_of[sets.find(i)];
    if (part == no_node) {
      part = static_cast<Node>(parts.size());
      parts.emplace_back();
    }
    part_of[i] = part;
    parts[part].nodes.push_back(region.nodes[i]);
  }
  for (const Item edge : region.edges) parts[part_of[placed(edge).tail]].edges.push_back(edge);
  for (Region& part : parts) {
    const auto first = static_cast<Node>(part.nodes[0]);
    for (const Item v : part.nodes) component_of_[v] = first;
    by_size_.emplace(static_cast<Node>(part.nodes.size()), first);
    changes_.push_back(part);
    components_.emplace(first, std::move(part));
  }
  return parts.size();
}

std::optional<Region> ResidualGraph::block_with(const Region& component,
                                                std::span<const Item> edges) {
  const Blocks blocks = find_blocks(graph_of(component));
  const auto block_of = [&](Item edge) {
    return blocks.block_of_edge(placed(edge).tail, placed(edge).head);
  };
  const Node name = block_of(edges[0]);
  if (std::ranges::any_of(edges, [&](Item edge) { return block_of(edge) != name; })) return {};
  const auto is_inside = [&](Node v) {
    return blocks.block[v] == name || v == blocks.cut_vertex(name);
  };
  Region block;
  for (const Item v : component.nodes) {
    if (is_inside(place_[v])) block.nodes.push_back(v);
  }
  // The sweep splits a component into blocks too, so leaving out a few small ones gains nothing.
  if (4 * block.nodes.size() > 3 * component.nodes.size()) return {};
  DisjointSets outside(static_cast<Node>(component.nodes.size()));
  for (const Item edge : component.edges) {
    const auto [tail, head] = placed(edge);
    is_inside(tail) && is_inside(head) ? block.edges.push_back(edge) : outside.join(tail, head);
  }
  for (const Item v : block.nodes) block.masses.push_back(outside.size_of(place_[v]));
  return block;
}

}  // namespace betwixt
