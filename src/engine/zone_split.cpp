#include "engine/zone_split.hpp"

#include "graph/build.hpp"
#include "support/error.hpp"

namespace betwixt {

ZoneSplit::ZoneSplit(const HeldGraph& user, const Context& context) : user_(user) {
  const Graph& rows = user.graph;
  if (rows.zones.empty()) return;
  if (user.nodes() + rows.zones.size() > max_nodes)
    refuse("each zone counts as two nodes, and the graph then has too many");
  context.require(
      (rows.arcs() + rows.zones.size()) * (rows.weighted ? 12 : 4) + 16 * Arc{rows.nodes()},
      "splitting the zones");
  Graph split;
  context.world.together([&] { split = split_rows(); });
  split_ = std::make_shared<const HeldGraph>(user.with_rows(split, context.world));
}

Graph ZoneSplit::split_rows() {
  const Graph& rows = user_.graph;
  Buffer<Arc> offsets(1);
  Buffer<Node> heads;
  Buffer<double> lengths;
  const auto add = [&](Node head, double length) {
    heads.push_back(head);
    if (rows.weighted) lengths.push_back(length);
  };
  for (Node i = 0; i < rows.nodes(); ++i) {
    const Node v = user_.first_node() + i;
    const Arc first = rows.offsets[i];
    const Arc last = rows.offsets[i + 1];
    Arc a = first;
    for (; a < last && rows.heads[a] < v; ++a) add(end(rows.heads[a]), rows.length(a));
    if (is_zone(v) && first < last) {
      // A real path back to the zone has one of these arcs, and at least one more.
      const double length =
          rows.weighted ? std::ranges::min(rows.lengths.subspan(first, last - first)) : 1;
      add(end(v), length);
      round_trips_.push_back({v, length});
    }
    for (; a < last; ++a) add(end(rows.heads[a]), rows.length(a));
    for (Node copy = start(v); copy <= end(v); ++copy) offsets.push_back(heads.size());
  }
  return {true, rows.weighted, std::move(offsets), std::move(heads), std::move(lengths)};
}

Node ZoneSplit::start(Node v, bool against) const {
  const Array<Node>& zones = user_.graph.zones;
  const auto later =
      against ? std::ranges::upper_bound(zones, v) : std::ranges::lower_bound(zones, v);
  return v + static_cast<Node>(later - zones.begin());
}

Node ZoneSplit::origin(Node node) const {
  const Array<Node>& zones = user_.graph.zones;
  const auto later = std::ranges::partition_point(
      zones, [&](const Node& zone) { return zone + (&zone - zones.data()) < node; });
  return node - static_cast<Node>(later - zones.begin());
}

Array<double> ZoneSplit::spread(const Array<double>& values) const {
  if (!has_zones() || values.empty()) return values;
  Buffer<double> all(held().nodes());
  for (Node v = 0; v < values.size(); ++v) all[start(v)] = all[end(v)] = values[v];
  return all;
}

Graph ZoneSplit::split_trips(const Graph& trips, bool against) const {
  if (!has_zones() || trips.nodes() == 0) return trips;
  return mapped(trips, held().nodes(), [&](std::span<Edge> pairs) {
    for (Edge& pair : pairs) pair = {start(pair.tail, against), end(pair.head, against)};
  });
}

Buffer<double> ZoneSplit::join_nodes(Buffer<double> scores) const {
  if (!has_zones()) return scores;
  Buffer<double> joined(user_.own_nodes());
  for (Node i = 0; i < scores.size(); ++i)
    joined[origin(held().first_node() + i) - user_.first_node()] += scores[i];
  return joined;
}

Buffer<double> ZoneSplit::join_edges(Buffer<double> scores) const {
  if (!has_zones()) return scores;
  // Without the round trips, the arcs are the user's, in the same order.
  Arc kept = 0;
  held().each_own_edge([&](Node tail, Node head, Arc arc) {
    if (head != tail + 1 || origin(head) != origin(tail)) scores[kept++] = scores[arc];
  });
  return edge_totals(user_, std::span<const double>(scores).first(kept));
}

}  // namespace betwixt
