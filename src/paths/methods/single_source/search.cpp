#include "paths/methods/single_source/search.hpp"

#include "paths/brandes/bucket_queue.hpp"
#include "support/interruption.hpp"

namespace betwixt {

// A branch on whether an arc is a DAG arc would be mispredicted. So the loops here write every arc,
// and advance their output index only for the DAG arcs.
namespace {

bool fits(const Dag& dag, std::uint64_t rows, std::uint64_t more, MemoryAllowance allowance) {
  return dag.bytes() + more + rows * allowance.row_bytes <= allowance.bytes;
}

class SingleBreadthFirst final : public Search {
 public:
  explicit SingleBreadthFirst(const SearchScope& scope)
      : scope_(scope), depths_(scope.graph.nodes(), no_node) {}

  bool run(std::span<const Node> sources, unsigned /*width*/, MemoryAllowance allowance) override {
    const Graph& graph = scope_.graph;
    dag.clear();
    dag.reached.resize(std::size_t{graph.nodes()} + 1);
    dag.resize_arcs(graph.edges() + 1, scope_.edges);
    dag.reached[0] = sources[0];
    depths_[sources[0]] = 0;
    reached_ = 1;
    dag_arcs_ = 0;
    for (Node depth = 0, first = 0; first < reached_; ++depth) {
      const Node end = reached_;
      if (depth + 1.0 <= scope_.cutoff)
        scope_.edges ? expand_level<true>(first, depth) : expand_level<false>(first, depth);
      if (scope_.distances) dag.levels.push_back({end, dag_arcs_, end});
      allow_interruption(end - first);
      first = end;
    }
    dag.reached.resize(reached_);
    dag.resize_arcs(dag_arcs_, scope_.edges);
    dag.finish_single(scope_.distances);
    for (const Node v : dag.reached) depths_[v] = no_node;
    return fits(dag, graph.nodes(), 0, allowance);
  }

 private:
  template <bool WithArcs>
  void expand_level(Node first, Node depth) {
    const Arc* const offsets = scope_.graph.offsets.data();
    const Node* const heads = scope_.graph.heads.data();
    Node* const depths = depths_.data();
    Node* const reached = dag.reached.data();
    DagArc* const dag_arcs = dag.dag_arcs.data();
    Arc* const arcs = dag.graph_arcs.data();
    std::size_t count = reached_;
    std::size_t kept = dag_arcs_;
    for (const Node v : std::span(reached + first, reached + count)) {
      for (Arc a = offsets[v], end = offsets[v + 1]; a < end; ++a) {
        const Node head = heads[a];
        const Node before = depths[head];
        depths[head] = std::min(before, depth + 1);
        reached[count] = head;
        count += static_cast<std::size_t>(before == no_node);
        dag_arcs[kept] = {v, head};
        if constexpr (WithArcs) arcs[kept] = a;
        kept += static_cast<std::size_t>(before > depth);
      }
    }
    reached_ = static_cast<Node>(count);
    dag_arcs_ = kept;
  }

  SearchScope scope_;
  Buffer<Node> depths_;
  Node reached_ = 0;
  std::size_t dag_arcs_ = 0;
};

/// Dijkstra's search on buckets. If all arcs into a node are longer than the bucket width, its
/// distance is final when its bucket comes up. Only nodes with a shorter arc go through a heap.
class SingleWeighted final : public Search {
 public:
  explicit SingleWeighted(const SearchScope& scope)
      : SingleWeighted(scope, bucket_width(scope.graph, 16)) {}

  bool run(std::span<const Node> sources, unsigned /*width*/, MemoryAllowance allowance) override {
    for (const Node v : dag.reached) least_[v] = beyond_;
    dag.clear();
    offers_.clear();
    offer_arcs_.clear();
    queue_.restart();
    least_[sources[0]] = 0;
    queue_.push_in_order(0, sources[0]);
    while (!queue_.empty()) {
      const std::size_t before = dag.reached.size();
      take_bucket();
      while (const std::optional<Node> v = queue_.pop_in_order()) {
        if (dag.slots[*v] == 0) scan_from(dag.touch(*v));
      }
      allow_interruption(dag.reached.size() - before);
    }
    if (!scope_.distances_only) keep_tight_offers();
    dag.finish_single(scope_.distances && !scope_.distances_only);
    return fits(dag, dag.reached.size(), offers_.bytes() + offer_arcs_.bytes(), allowance);
  }

 private:
  /// A relaxed arc whose path tied with or beat the best distance of its head so far.
  struct Offer {
    double length;
    Slot tail;
    Node head;
  };

  SingleWeighted(const SearchScope& scope, double short_arc)
      : scope_(scope),
        beyond_(first_length_beyond(scope.cutoff)),
        least_(scope.graph.nodes(), beyond_),
        has_short_arc_(scope.graph.nodes()),
        queue_(short_arc * 0.99) {
    dag.compact = true;
    dag.weighted = true;
    dag.slots.resize(scope.graph.nodes());
    for (Arc a = 0; a < scope.graph.arcs(); ++a) {
      if (scope.graph.lengths[a] < short_arc) has_short_arc_[scope.graph.heads[a]] = true;
    }
  }

  void take_bucket() {
    const auto first = static_cast<Slot>(dag.reached.size());
    dag.reached.resize(least_.size() + 1);
    Slot count = first;
    queue_.advance([&](Node v) {
      if (has_short_arc_[v]) {
        if (dag.slots[v] == 0) queue_.push_in_order(least_[v], v);
        return;
      }
      prefetch(&scope_.graph.offsets[v]);
      const Slot fresh = dag.slots[v] == 0 ? 1 : 0;
      dag.reached[count] = v;
      count += fresh;
      dag.slots[v] |= count & (0 - fresh);
    });
    dag.reached.resize(count);
    scan_from(first);
  }

  /// Scans the slots from `first` on.
  void scan_from(Slot first) {
    const Graph& graph = scope_.graph;
    const std::size_t old_offers = offers_.size();
    std::size_t most = old_offers;
    dag.distances.resize(dag.reached.size());
    for (Slot slot = first; slot < dag.reached.size(); ++slot) {
      const Node v = dag.reached[slot];
      prefetch(graph.heads.data() + graph.offsets[v]);
      prefetch(graph.lengths.data() + graph.offsets[v]);
      dag.distances[slot] = least_[v];
      most += graph.degree(v);
    }
    resize_offers(most);
    resize_offers(scope_.edges ? add_offers<true>(first, old_offers)
                               : add_offers<false>(first, old_offers));
    for (const Offer& offer : std::span(offers_).subspan(old_offers))
      queue_.push(offer.length, offer.head);
  }

  template <bool WithArcs>
  std::size_t add_offers(Slot first, std::size_t count) {
    const Arc* const offsets = scope_.graph.offsets.data();
    const Node* const heads = scope_.graph.heads.data();
    const double* const lengths = scope_.graph.lengths.data();
    double* const least = least_.data();
    Offer* const offers = offers_.data();
    Arc* const arcs = offer_arcs_.data();
    const double beyond = beyond_;
    for (auto slot = first, last = static_cast<Slot>(dag.reached.size()); slot < last; ++slot) {
      const Node v = dag.reached[slot];
      const double here = dag.distances[slot];
      for (Arc a = offsets[v], end = offsets[v + 1]; a < end; ++a) {
        const Node head = heads[a];
        const double length = here + lengths[a];
        const double before = least[head];
        least[head] = std::min(before, length);
        offers[count] = {length, slot, head};
        if constexpr (WithArcs) arcs[count] = a;
        count += static_cast<std::size_t>(length <= before * (1 + tie_tolerance)) &
                 static_cast<std::size_t>(length < beyond);
      }
    }
    return count;
  }

  void resize_offers(std::size_t count) {
    offers_.resize(count);
    if (scope_.edges) offer_arcs_.resize(count);
  }

  void keep_tight_offers() {
    dag.resize_arcs(offers_.size(), scope_.edges);
    DagArc* const dag_arcs = dag.dag_arcs.data();
    const double* const distances = dag.distances.data();
    std::size_t count = 0;
    bool level_arcs = false;
    for (std::size_t i = 0; i < offers_.size(); ++i) {
      const Offer offer = offers_[i];
      const Slot head = dag.slots[offer.head] - 1;
      dag_arcs[count] = {offer.tail, head};
      if (scope_.edges) dag.graph_arcs[count] = offer_arcs_[i];
      const bool farther = distances[offer.tail] < distances[head];
      level_arcs |= offer.length == distances[offer.tail];
      count += static_cast<std::size_t>(farther) &
               static_cast<std::size_t>(offer.length <= distances[head] * (1 + tie_tolerance));
    }
    dag.resize_arcs(count, scope_.edges);
    if (!level_arcs) return;
    std::vector<bool> has_dag_arc(dag.reached.size());
    for (const DagArc dag_arc : dag.dag_arcs) has_dag_arc[dag_arc.head] = true;
    if (std::count(has_dag_arc.begin(), has_dag_arc.end(), false) > 1) refuse_vanishing_length();
  }

  SearchScope scope_;
  double beyond_;
  Buffer<double> least_;  ///< by node: the best offer so far, or beyond_
  Buffer<bool> has_short_arc_;
  BucketQueue<Node> queue_;
  Buffer<Offer> offers_;  ///< ordered by their tails' slots, as the DAG arcs must be
  Buffer<Arc> offer_arcs_;
};

}  // namespace

std::unique_ptr<Search> single_search(const SearchScope& scope) {
  assert(scope.halo == nullptr);
  if (scope.graph.weighted) return std::make_unique<SingleWeighted>(scope);
  return std::make_unique<SingleBreadthFirst>(scope);
}

}  // namespace betwixt
