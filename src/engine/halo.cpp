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

/// The arcs that lead here from other ranks' nodes. An undirected graph lists them already.
Buffer<Crossing> arcs_from_elsewhere(const Setting& setting) {
  const Graph& rows = setting.graph;
  Mail<Crossing> mail(setting.world.size());
  if (rows.directed) {
    rows.each_edge([&](Node v, Node head, Arc a) {
      const std::size_t owner = setting.partition.owner(head);
      if (owner == setting.part()) return;
      mail.out[owner].push_back({setting.first_node() + v, head, rows.length(a)});
    });
  }
  setting.world.exchange(mail);
  return std::move(mail.in);
}

}  // namespace

Halo::Halo(const Setting& setting, bool reverse)
    : world_(setting.world), owned_(setting.own_nodes()), mail_(world_.size()) {
  const Graph& rows = setting.graph;
  const Node first = setting.first_node();
  const auto is_own = [&](Node v) { return v - first < owned_; };
  const Buffer<Crossing> incoming = arcs_from_elsewhere(setting);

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
  graph_ = build_graph(std::move(list));
  if (reverse) graph_ = reversed(graph_);
  find_ghosts(setting, foreign);
}

void Halo::find_ghosts(const Setting& setting, std::span<const Node> foreign) {
  struct Claim {
    Node original;
    Ghost ghost;
  };
  Mail<Claim> claims(world_.size());
  for (Node i = 0; i < foreign.size(); ++i) {
    const Ghost ghost{static_cast<std::uint32_t>(world_.rank()), i < first_owned_ ? i : i + owned_};
    claims.out[setting.partition.owner(foreign[i])].push_back({foreign[i], ghost});
  }
  world_.exchange(claims);
  std::sort(claims.in.begin(), claims.in.end(),
            [](const Claim& a, const Claim& b) { return a.original < b.original; });
  starts_.resize(std::size_t{owned_} + 1);
  for (const Claim& claim : claims.in) {
    ++starts_[claim.original - setting.first_node() + 1];
    ghosts_.push_back(claim.ghost);
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

}  // namespace betwixt
