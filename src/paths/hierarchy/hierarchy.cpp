#include "paths/hierarchy/hierarchy.hpp"

#include <numeric>

#include "graph/build.hpp"
#include "paths/brandes/dag.hpp"
#include "paths/hierarchy/elimination_tree.hpp"
#include "paths/hierarchy/tree_schedule.hpp"

namespace betwixt {
namespace {

/// Arcs from each v to A(v).
Graph filled_graph(const Graph& graph, std::span<const Node> parents,
                   const TreeSchedule& schedule) {
  Buffer<Arc> offsets = filled<Arc>(std::size_t{graph.nodes()} + 2);
  Buffer<Node> marks = filled<Node>(graph.nodes());
  schedule.upward([&](Node u) {
    each_below(graph, parents, u, marks, [&](Node v) { ++offsets[std::size_t{v} + 2]; });
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  Buffer<Node> heads = filled<Node>(offsets[offsets.size() - 1]);
  schedule.upward([&](Node u) {
    each_below(graph, parents, u, marks, [&](Node v) { heads[offsets[v + 1]++] = u; });
  });
  offsets.resize(offsets.size() - 1);
  return {.directed = true, .offsets = std::move(offsets), .heads = std::move(heads)};
}

/// The lengths of all the shortcuts, by the arcs of the filled graph. An undirected graph has each
/// shortcut only once, and `down` is `up`.
class ShortcutLengths {
 public:
  ShortcutLengths(const Graph& graph, Graph with_fill, const TreeSchedule& schedule)
      : filled_(std::move(with_fill)),
        schedule_(schedule),
        directed_(graph.directed),
        lengths_(filled(filled_.arcs() * (directed_ ? 2 : 1), no_cutoff)),
        up_(lengths_.data()),
        down_(up_ + (directed_ ? filled_.arcs() : 0)) {
    parallel_for(graph.nodes(), graph.grain(), [&](Node tail) {
      for (Arc a = graph.offsets[tail]; a < graph.offsets[tail + 1]; ++a) {
        const Node head = graph.heads[a];
        if (tail < head) up_[filled_.arc(tail, head)] = graph.length(a);
        if (tail > head && directed_) down_[filled_.arc(head, tail)] = graph.length(a);
      }
    });
  }

  /// Relaxes each shortcut u→w through every lower node v.
  void shorten_from_below() {
    schedule_.update_ancestors(
        filled_.offsets, [&](Arc vu) { return filled_.heads[vu]; },
        [&](Arc vu, Arc end) {
          each_triangle(vu, end, [&](Arc vw, Arc uw) {
            lower(up_[uw], down_[vu] + up_[vw]);
            if (directed_) lower(down_[uw], down_[vw] + up_[vu]);
          });
        });
  }

  /// Turns the lengths into true distances, from the top down, and keeps the shortcuts whose own
  /// length is the distance. `penalty` is added to a shortcut's own length, so that it loses ties.
  void keep_shortest(Graph& up, Graph& down, double penalty) {
    const Buffer<double> own = tabulate(lengths_.size(), [&](Arc a) { return lengths_[a]; });
    Buffer<bool> kept = filled<bool>(lengths_.size());
    const auto down_start = static_cast<Arc>(down_ - up_);
    const auto each_length = [&](Node v, const auto& visit) {
      for (Arc a = filled_.offsets[v]; a < filled_.offsets[v + 1]; ++a) {
        visit(a);
        if (directed_) visit(down_start + a);
      }
    };
    schedule_.downward([&](Node v) {
      each_length(v, [&](Arc a) { lengths_[a] += penalty; });
      for (Arc vu = filled_.offsets[v]; vu < filled_.offsets[v + 1]; ++vu) {
        each_triangle(vu, filled_.offsets[v + 1], [&](Arc vw, Arc uw) {
          lower(up_[vw], own[vu] + up_[uw]);
          lower(up_[vu], own[vw] + down_[uw]);
          if (!directed_) return;
          lower(down_[vw], down_[uw] + own[down_start + vu]);
          lower(down_[vu], up_[uw] + own[down_start + vw]);
        });
      }
      each_length(v, [&](Arc a) {
        kept[a] = own[a] != no_cutoff && own[a] + penalty <= lengths_[a] * (1 + tie_tolerance);
        lower(lengths_[a], own[a]);
      });
    });
    lengths_ = Buffer<double>();
    up = graph_of(kept.data(), own.data());
    down = directed_ ? graph_of(kept.data() + down_start, own.data() + down_start) : up;
  }

 private:
  /// The arcs of the filled graph that are `kept`.
  [[nodiscard]] Graph graph_of(const bool* kept, const double* lengths) const {
    Buffer<Arc> offsets = tabulate(std::size_t{filled_.nodes()} + 1, [&](std::size_t end) {
      return end == 0 ? 0
                      : static_cast<Arc>(std::count(kept + filled_.offsets[end - 1],
                                                    kept + filled_.offsets[end], true));
    });
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    Buffer<Node> heads(offsets[filled_.nodes()]);
    Buffer<double> kept_lengths(heads.size());
    parallel_for(filled_.nodes(), 8 * filled_.grain(), [&](Node v) {
      for (Arc a = filled_.offsets[v], next = offsets[v]; a < filled_.offsets[v + 1]; ++a) {
        if (!kept[a]) continue;
        heads[next] = filled_.heads[a];
        kept_lengths[next++] = lengths[a];
      }
    });
    return {true, true, std::move(offsets), std::move(heads), std::move(kept_lengths)};
  }

  static void lower(double& length, double offer) { length = std::min(length, offer); }

  /// Calls visit(v–w, u–w) for all w > u in A(v), whose arcs go up to `end`.
  template <class Visitor>
  void each_triangle(Arc vu, Arc end, const Visitor& visit) const {
    const Node* const heads = filled_.heads.data();
    allow_interruption(end - vu);
    Arc uw = filled_.offsets[heads[vu]];
    for (Arc vw = vu + 1; vw < end; ++vw, ++uw) {
      while (heads[uw] != heads[vw]) ++uw;
      visit(vw, uw);
    }
  }

  Graph filled_;
  const TreeSchedule& schedule_;
  bool directed_;
  Buffer<double> lengths_;
  double* up_;    ///< from v to a node of A(v)
  double* down_;  ///< from a node of A(v) to v
};

}  // namespace

Hierarchy::Hierarchy(const Graph& graph, bool distances_only) {
  const Graph plain = skeleton(graph);
  parents = elimination_parents(plain);
  for (const Node depth : tree_depths(parents)) height = std::max(height, depth + 1);
  const TreeSchedule schedule(parents);
  const Graph with_fill = filled_graph(plain, parents, schedule);
  above = tabulate(graph.nodes(), [&](Node v) { return with_fill.degree(v); });
  ShortcutLengths lengths(graph, with_fill, schedule);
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
