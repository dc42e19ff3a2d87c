// Keeps paths from passing through zones, by node splitting. A zone becomes two nodes: its
// departure has the arcs that leave the zone, and its arrival has those that enter it. The result
// is an ordinary directed graph, on which every method works unchanged.
//
// That graph also has the pair of a zone's departure and its own arrival, which must not count. So
// one more arc, the *round trip*, joins the two. It is shorter than any real path between them, and
// so that pair passes no node and no edge. Measures that count the ends of paths, or their lengths,
// subtract it.
#pragma once

#include "engine/context.hpp"
#include "engine/held_graph.hpp"

namespace betwixt {

/// Without zones, it changes nothing. Stored plans rely on how it numbers the nodes: in the user's
/// order, with each arrival just after its departure. So every rank keeps its own nodes.
class ZoneSplit {
 public:
  struct RoundTrip {
    Node zone;
    double length;
  };

  /// Collective. `user` must outlive this object.
  ZoneSplit(const HeldGraph& user, const Context& context);

  /// The graph to search.
  [[nodiscard]] const HeldGraph& held() const { return split_ ? *split_ : user_; }
  [[nodiscard]] bool has_zones() const { return split_ != nullptr; }
  /// Of the zones whose arcs this rank holds.
  [[nodiscard]] std::span<const RoundTrip> round_trips() const { return round_trips_; }

  /// Where a search from the user's node v starts, if it follows the arcs or goes `against` them.
  [[nodiscard]] Node start(Node v, bool against = false) const;
  [[nodiscard]] Node end(Node v, bool against = false) const { return start(v, !against); }
  /// The user's node that a node of held() stands for.
  [[nodiscard]] Node origin(Node node) const;

  /// A value for each of the user's nodes becomes one for each node of held(). None stay none.
  [[nodiscard]] Array<double> spread(const Array<double>& values) const;
  /// Trips from where a search starts to where it ends.
  [[nodiscard]] Graph split_trips(const Graph& trips, bool against) const;

  /// From the scores of this rank's nodes of held() to those of the user's nodes.
  [[nodiscard]] Buffer<double> join_nodes(Buffer<double> scores) const;
  /// Collective over the team. The same for the edges.
  [[nodiscard]] Buffer<double> join_edges(Buffer<double> scores) const;

 private:
  [[nodiscard]] bool is_zone(Node v) const { return start(v) != end(v); }
  Graph split_rows();

  const HeldGraph& user_;
  std::shared_ptr<const HeldGraph> split_;
  std::vector<RoundTrip> round_trips_;
};

}  // namespace betwixt
