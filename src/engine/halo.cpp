#include "engine/halo.hpp"

#include <numeric>

#include "graph/build.hpp"

namespace betwixt {
namespace {

struct Crossing {
  Node tail;
  Node head;
  double length;
};

/// The arcs from other ranks' nodes to this rank's. None if undirected: the rows have them.
Buffer<Crossing> arcs_from_elsewhere(const HeldGraph& held) {
  const Graph& rows = held.graph;
  Mail<Crossing> mail(held.team.size());
  if (rows.directed) {
    rows.each_edge([&](Node v, Node head, Arc a) {
      const std::size_t owner = held.partition.owner(head);
      if (owner == held.team.rank()) return;
      mail.out[owner].push_back({held.first_node() + v, head, rows.length(a)});
    });
  }
  held.team.exchange(mail);
  return std::move(mail.in);
}

}  // namespace

Halo::Halo(const HeldGraph& held, bool reverse)
    : team_(held.team), owned_(held.own_nodes()), mail_(team_.size()) {
  const Graph& rows = held.graph;
  const Node first = held.first_node();
  const auto is_own = [&](Node v) { return v - first < owned_; };
  const Buffer<Crossing> incoming = arcs_from_elsewhere(held);

  Buffer<Node> foreign;
  for (const Node head : rows.heads) {
    if (!is_own(head)) foreign.push_back(head);
  }
  for (const Crossing& arc : incoming) foreign.push_back(arc.tail);
  std::sort(foreign.begin(), foreign.end());
  foreign.resize(
      static_cast<std::size_t>(std::unique(foreign.begin(), foreign.end()) - foreign.begin()));
  const auto foreign_below = [&](Node v) {
    return static_cast<Node>(std::lower_bound(foreign.begin(), foreign.end(), v) - foreign.begin());
  };
  first_owned_ = foreign_below(first);
  const auto local = [&](Node v) {
    return is_own(v) ? v - first + first_owned_ : foreign_below(v) + (v < first ? 0 : owned_);
  };

  EdgeList list{static_cast<Node>(foreign.size()) + owned_, rows.directed, rows.weighted, {}, {}};
  for (Node v = 0; v < owned_; ++v) {
    for (Arc a = rows.offsets[v]; a < rows.offsets[v + 1]; ++a) {
      const Node head = rows.heads[a];
      if (rows.directed || !is_own(head) || first + v < head) {
        list.add(first_owned_ + v, local(head), rows.length(a));
      }
    }
  }
  for (const Crossing& arc : incoming) list.add(local(arc.tail), local(arc.head), arc.length);
  team_.together([&] {
    graph_ = build_graph(std::move(list));
    if (reverse) graph_ = reversed(graph_);
  });
  find_ghosts(held, foreign);
}

Halo::Halo(const Halo& other, const Communicator& team)
    : team_(team),
      graph_(other.graph_),
      first_owned_(other.first_owned_),
      owned_(other.owned_),
      starts_(other.starts_),
      ghosts_(other.ghosts_),
      mail_(team.size()) {}

void Halo::find_ghosts(const HeldGraph& held, std::span<const Node> foreign) {
  struct GhostRequest {
    Node original;
    Ghost ghost;
  };
  Mail<GhostRequest> requests(team_.size());
  for (Node i = 0; i < foreign.size(); ++i) {
    const Ghost ghost{static_cast<std::uint32_t>(team_.rank()), i < first_owned_ ? i : i + owned_};
    requests.out[held.partition.owner(foreign[i])].push_back({foreign[i], ghost});
  }
  team_.exchange(requests);
  std::sort(requests.in.begin(), requests.in.end(),
            [](const GhostRequest& a, const GhostRequest& b) { return a.original < b.original; });
  Buffer<Arc> starts(std::size_t{owned_} + 1);
  Buffer<Ghost> ghosts;
  for (const GhostRequest& request : requests.in) {
    ++starts[request.original - held.first_node() + 1];
    ghosts.push_back(request.ghost);
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  starts_ = std::move(starts);
  ghosts_ = std::move(ghosts);
}

}  // namespace betwixt
