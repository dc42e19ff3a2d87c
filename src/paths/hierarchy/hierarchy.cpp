#include "paths/hierarchy/hierarchy.hpp"

#include <array>
#include <vector>

#include "graph/build.hpp"
#include "paths/brandes/dag.hpp"
#include "paths/hierarchy/elimination_tree.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

/// The lengths of all the shortcuts, by the arcs of the filled graph. An undirected graph has each
/// shortcut only once, and `down` is `up`.
class ShortcutLengths {
 public:
  ShortcutLengths(const Graph& graph, Graph filled)
      : filled_(std::move(filled)),
        directed_(graph.directed),
        lengths_(filled_.arcs() * (directed_ ? 2 : 1), no_cutoff),
        up_(lengths_.data()),
        down_(up_ + (directed_ ? filled_.arcs() : 0)) {
    graph.each_edge([&](Node tail, Node head, Arc a) {
      (tail < head ? up_[filled_.arc(tail, head)] : down_[filled_.arc(head, tail)]) =
          graph.length(a);
    });
  }

  /// Relaxes each shortcut u→w through every lower node v.
  void shorten_from_below() {
    for (Node v = 0; v < filled_.nodes(); ++v) {
      each_triangle(v, [&](Arc vu, Arc vw, Arc uw) {
        lower(up_[uw], down_[vu] + up_[vw]);
        if (directed_) lower(down_[uw], down_[vw] + up_[vu]);
      });
    }
  }

  /// Turns the lengths into true distances, from the top down, and keeps the shortcuts whose own
  /// length is the distance. `penalty` is added to a shortcut's own length, so that it loses ties.
  void keep_shortest(Graph& up, Graph& down, double penalty) {
    std::array<KeptShortcuts, 2> kept;
    std::array<std::vector<double>, 2> own;
    const std::array<double*, 2> sides = {up_, down_};
    const std::size_t count = directed_ ? 2 : 1;
    for (Node v = filled_.nodes(); v-- > 0;) {
      const Arc first = filled_.offsets[v];
      const auto lengths_of = [&](std::size_t side) {
        return std::span(sides.at(side) + first, filled_.degree(v));
      };
      for (std::size_t side = 0; side < count; ++side) {
        own.at(side).assign(lengths_of(side).begin(), lengths_of(side).end());
        for (double& length : lengths_of(side)) length += penalty;
      }
      each_triangle(v, [&](Arc vu, Arc vw, Arc uw) {
        lower(up_[vw], own[0][vu - first] + up_[uw]);
        lower(up_[vu], own[0][vw - first] + down_[uw]);
        if (!directed_) return;
        lower(down_[vw], down_[uw] + own[1][vu - first]);
        lower(down_[vu], up_[uw] + own[1][vw - first]);
      });
      for (std::size_t side = 0; side < count; ++side)
        kept.at(side).add_node(filled_.neighbours(v), own.at(side), lengths_of(side), penalty);
    }
    up = std::move(kept[0]).graph();
    down = directed_ ? std::move(kept[1]).graph() : up;
  }

 private:
  /// Collects the kept shortcuts. Nodes must be added from the last to the first.
  class KeptShortcuts {
   public:
    void add_node(std::span<const Node> above, std::span<const double> own, std::span<double> least,
                  double penalty) {
      ends_.push_back(heads_.size());
      for (std::size_t i = above.size(); i-- > 0;) {
        const bool beaten =
            own[i] == no_cutoff || own[i] + penalty > least[i] * (1 + tie_tolerance);
        lower(least[i], own[i]);
        if (beaten) continue;
        heads_.push_back(above[i]);
        lengths_.push_back(own[i]);
      }
    }
    Graph graph() && {
      ends_.push_back(heads_.size());
      for (Arc& end : ends_) end = heads_.size() - end;
      std::reverse(ends_.begin(), ends_.end());
      std::reverse(heads_.begin(), heads_.end());
      std::reverse(lengths_.begin(), lengths_.end());
      return {true, true, std::move(ends_), std::move(heads_), std::move(lengths_)};
    }

   private:
    Buffer<Arc> ends_;
    Buffer<Node> heads_;
    Buffer<double> lengths_;
  };

  static void lower(double& length, double offer) { length = std::min(length, offer); }

  /// Calls visit(v–u, v–w, u–w) for all u < w in A(v).
  template <class Visitor>
  void each_triangle(Node v, const Visitor& visit) const {
    const Node* const heads = filled_.heads.data();
    const Arc end = filled_.offsets[v + 1];
    allow_interruption(std::size_t{filled_.degree(v)} * filled_.degree(v));
    for (Arc vu = filled_.offsets[v]; vu < end; ++vu) {
      Arc uw = filled_.offsets[heads[vu]];
      for (Arc vw = vu + 1; vw < end; ++vw, ++uw) {
        while (heads[uw] != heads[vw]) ++uw;
        visit(vu, vw, uw);
      }
    }
  }

  Graph filled_;
  bool directed_;
  Buffer<double> lengths_;
  double* up_;    ///< from v to a node of A(v)
  double* down_;  ///< from a node of A(v) to v
};

}  // namespace

Hierarchy::Hierarchy(const Graph& graph, bool distances_only) {
  const Graph plain = skeleton(graph);
  parents = elimination_parents(plain);
  const Graph filled = filled_graph(plain, parents);
  Buffer<Node> counts(graph.nodes());
  for (Node v = 0; v < graph.nodes(); ++v) counts[v] = filled.degree(v);
  above = std::move(counts);
  ShortcutLengths lengths(graph, filled);
  lengths.shorten_from_below();
  lengths.keep_shortest(up, down, distances_only && !graph.weighted ? 0.5 : 0);
}

std::uint64_t Hierarchy::bytes() const {
  const auto of_side = [](const Graph& side) {
    return side.offsets.size_bytes() + side.heads.size_bytes() + side.lengths.size_bytes();
  };
  const bool shared = up.offsets.data() == down.offsets.data();
  return parents.size_bytes() + above.size_bytes() + of_side(up) + (shared ? 0 : of_side(down));
}

void list_ancestors(std::span<const Node> parents, std::span<const Node> sources,
                    Buffer<Node>& listed) {
  assert(std::is_sorted(sources.begin(), sources.end()));
  listed.clear();
  for (std::size_t i = 0; i < sources.size(); ++i) {
    // In a post-order, the ancestors at or above the next source are also that source's.
    const Node end = i + 1 < sources.size() ? sources[i + 1] : no_node;
    for (Node v = sources[i]; v < end; v = parents[v]) listed.push_back(v);
  }
}

}  // namespace betwixt
