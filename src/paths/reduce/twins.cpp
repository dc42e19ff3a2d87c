#include "paths/reduce/twins.hpp"

#include <xxhash.h>

#include <bit>
#include <cmath>

#include "graph/build.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

class Twins {
 public:
  Twins(const PreparedGraph& graph, bool any_weights)
      : any_weights_(any_weights),
        classes_(tabulate(graph.graph.nodes(), [](Node v) { return v; })),
        sizes_(filled<Node>(graph.graph.nodes(), 1)) {
    const Graph& whole = graph.graph;
    Buffer<std::uint64_t> keys(whole.nodes());
    parallel_for(whole.nodes(), whole.grain(), [&](Node v) {
      std::uint64_t key = key_of(graph.mass(v));
      for (const Node w : whole.neighbours(v)) key += mark(w);
      keys[v] = key;
    });
    for (const bool adjacent : {true, false}) find_classes(graph, keys, adjacent);
  }

  [[nodiscard]] bool exceed(std::uint64_t one_in) const {
    const auto single = static_cast<std::size_t>(std::count(sizes_.begin(), sizes_.end(), 1));
    return (sizes_.size() - single) * one_in > sizes_.size();
  }

  void merge(Reducer& reducer) {
    PreparedGraph& graph = reducer.current;
    const Graph& whole = graph.graph;
    const Buffer<Node> sizes = std::move(sizes_);

    std::vector<Node> kept;
    for (Node v = 0; v < whole.nodes(); ++v) {
      if (classes_[v] == v) {
        classes_[v] = static_cast<Node>(kept.size());
        kept.push_back(v);
        copies_.push_back(sizes[v]);
        groups_.push_back({});
      } else {
        // The first twin of a class is its smallest, so it has its new number by now.
        classes_[v] = classes_[classes_[v]];
      }
      groups_[classes_[v]] = groups_[classes_[v]] + NodeGroup{graph.mass(v)};
    }
    Buffer<double> sources;
    Buffer<double> targets;
    for (Node c = 0; c < kept.size(); ++c) {
      sources.push_back(groups_[c].mass.sources);
      targets.push_back(groups_[c].mass.targets / copies_[c]);
    }
    credit_pairs(whole, kept);
    if (!reducer.roots.empty()) credit_trees(reducer);
    redirect_scores(reducer);
    reducer.keep(kept);
    graph = {graph.graph, std::move(sources), std::move(targets),
             Buffer<double>(std::span<const double>(copies_))};
  }

 private:
  void redirect_scores(Reducer& reducer) const {
    if (reducer.known_nodes.empty()) reducer.known_nodes.resize(reducer.images.size());
    for (Node i = 0; i < reducer.images.size(); ++i) {
      Node& image = reducer.images[i];
      reducer.known_nodes[reducer.origins.empty() ? i : reducer.origins[i]] += known_[image];
      if (!reducer.more_for_nodes.empty())
        reducer.more_for_nodes[reducer.origins[i]] += more_[image];
      image = classes_[image];
    }
    reducer.list_edges();
    for (Arc edge = 0; edge < reducer.known_edges.size(); ++edge) {
      if (reducer.edge_tails[edge] == no_node) continue;
      const Node a = classes_[reducer.edge_tails[edge]];
      const Node b = classes_[reducer.edge_heads[edge]];
      const double both_ways = a == b ? 2 * groups_[a].pairs / (copies_[a] * (copies_[a] - 1))
                                      : edge_credit_[a] + edge_credit_[b];
      reducer.known_edges[edge] += reducer.edges_are_arcs ? both_ways / 2 : both_ways;
      if (!reducer.more_for_edges.empty() && a != b) {
        reducer.more_for_edges[edge] +=
            (edge_credit_[a] * (twin_paths_[a] - 1) + edge_credit_[b] * (twin_paths_[b] - 1)) /
            (reducer.edges_are_arcs ? 2 : 1);
      }
      reducer.edge_tails[edge] = a == b ? no_node : a;
      reducer.edge_heads[edge] = a == b ? no_node : b;
    }
  }

  /// Credits the paths from a tree to the twins of its root, which the sweep does not see.
  void credit_trees(Reducer& reducer) const {
    const PreparedGraph& graph = reducer.current;
    const Buffer<double> others = sums_of_others(
        graph.graph.nodes(), static_cast<Node>(copies_.size()), [&](Node v) { return classes_[v]; },
        [&](Node v) { return graph.as_source(v); });
    const auto credit = [&](Node root, double share, double& known, double& more) {
      if (root == no_node) return;
      known += 2 * share * others[root];
      more += 2 * share * others[root] * (twin_paths_[classes_[root]] - 1);
    };
    reducer.more_for_nodes.resize(reducer.roots.size());
    reducer.more_for_edges.resize(reducer.edge_shares.size());
    Arc edge = 0;
    reducer.each_scored_edge([&](Node tail, Node) {
      credit(reducer.roots[tail], reducer.edge_shares[edge], reducer.known_edges[edge],
             reducer.more_for_edges[edge]);
      ++edge;
    });
    for (Node v = 0; v < reducer.roots.size(); ++v) {
      Node& root = reducer.roots[v];
      credit(root, reducer.node_shares[v], reducer.known_nodes[v], reducer.more_for_nodes[v]);
      if (root != no_node) root = classes_[root];
    }
  }

  /// A hash of the weights, equal for nodes that may merge. Its collisions decide which classes are
  /// found, so integer weights must keep the keys that they had in version 1.
  [[nodiscard]] std::uint64_t key_of(Mass mass) const {
    if (any_weights_) return 0;
    const auto fraction = [](double x) { return std::bit_cast<std::uint64_t>(x - std::floor(x)); };
    return static_cast<std::uint64_t>(mass.targets) + fraction(mass.targets) +
           2 * fraction(mass.sources);
  }
  [[nodiscard]] bool may_merge(Mass a, Mass b) const {
    return any_weights_ || (a.sources == b.sources && a.targets == b.targets);
  }

  static std::uint64_t mark(Node v) { return XXH3_64bits(&v, sizeof v); }

  struct Keyed {
    std::uint64_t key;
    Node node;
    bool operator<(Keyed other) const {
      return key != other.key ? key < other.key : node < other.node;
    }
  };

  /// The `keys` are of each node's weights and neighbours. Adjacent twins agree once each counts as
  /// its own neighbour. Equal keys meet in one bucket, and the buckets are independent.
  void find_classes(const PreparedGraph& graph, std::span<const std::uint64_t> keys,
                    bool adjacent) {
    const Node n = graph.graph.nodes();
    const auto key = [&](Node v) { return keys[v] + (adjacent ? mark(v) : 0); };
    const std::size_t buckets = std::bit_ceil(1 + std::min<std::size_t>(n / 1024, 4095));
    const std::size_t grain = std::max<std::size_t>(light_grain, n / 256);
    const std::size_t chunks = std::max<std::size_t>(chunks_of(n, grain), 1);
    // By chunk and bucket: first a count, and then the next place.
    std::vector<Node> places(chunks * buckets);
    const auto each_candidate = [&](const auto& visit) {
      parallel_chunks(n, grain, [&](Node first, Node end) {
        Node* const own = places.data() + first / grain * buckets;
        for (Node v = first; v < end; ++v) {
          if (classes_[v] != v || sizes_[v] > 1 || graph.graph.degree(v) == 0) continue;
          const Keyed keyed{key(v), v};
          visit(keyed, own[keyed.key & (buckets - 1)]++);
        }
      });
    };
    each_candidate([](Keyed, Node) {});
    std::vector<Node> starts(buckets + 1);
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
      Node& next = starts[bucket + 1] = starts[bucket];
      for (std::size_t chunk = 0; chunk < chunks; ++chunk)
        next += std::exchange(places[chunk * buckets + bucket], next);
    }
    Buffer<Keyed> all = filled<Keyed>(starts.back());
    each_candidate([&](Keyed keyed, Node place) { all[place] = keyed; });
    parallel_for(buckets, 8, [&](std::size_t bucket) {
      join_equal(graph, {all.data() + starts[bucket], all.data() + starts[bucket + 1]}, adjacent);
    });
  }

  void join_equal(const PreparedGraph& graph, std::span<Keyed> keyed, bool adjacent) {
    std::sort(keyed.begin(), keyed.end());
    for (std::size_t first = 0, i = 1; i < keyed.size(); ++i) {
      const Node a = keyed[first].node;
      const Node b = keyed[i].node;
      if (keyed[i].key != keyed[first].key) {
        first = i;
      } else if (may_merge(graph.mass(a), graph.mass(b)) &&
                 same_neighbours(graph.graph, a, b, adjacent)) {
        classes_[b] = a;
        ++sizes_[a];
      }
    }
  }

  static bool same_neighbours(const Graph& graph, Node a, Node b, bool adjacent) {
    std::vector<Node> of_a(graph.neighbours(a).begin(), graph.neighbours(a).end());
    std::vector<Node> of_b(graph.neighbours(b).begin(), graph.neighbours(b).end());
    return (std::erase(of_a, b) + std::erase(of_b, a) != 0) == adjacent && of_a == of_b;
  }

  /// Two non-adjacent twins have one shortest path through each of their neighbours.
  void credit_pairs(const Graph& whole, const std::vector<Node>& kept) {
    known_.resize(whole.nodes());
    more_.resize(whole.nodes());
    edge_credit_.resize(kept.size());
    twin_paths_ = Buffer<double>(kept.size(), 1);
    for (Node c = 0; c < kept.size(); ++c) {
      const auto list = whole.neighbours(kept[c]);
      if (copies_[c] == 1 ||
          std::any_of(list.begin(), list.end(), [&](Node w) { return classes_[w] == c; }))
        continue;
      twin_paths_[c] = static_cast<double>(list.size());
      const double through_each = groups_[c].pairs / twin_paths_[c];
      edge_credit_[c] = 2 * through_each / copies_[c];
      for (const Node w : list) {
        known_[w] += through_each;
        more_[w] += through_each * (twin_paths_[c] - 1);
      }
    }
  }

  bool any_weights_;
  Buffer<Node> classes_;  ///< by node: its class, which becomes its node in the merged graph
  Buffer<Node> sizes_;
  Buffer<double> known_;
  Buffer<double> more_;  ///< what stress adds to known_
  /// These are by class.
  Buffer<double> copies_;
  Buffer<NodeGroup> groups_;
  Buffer<double> twin_paths_;   ///< the shortest paths between two of the twins
  Buffer<double> edge_credit_;  ///< each edge's credit from paths between the twins
};

}  // namespace

void merge_twins(Reducer& reducer, std::uint64_t one_in, bool any_weights) {
  assert(!(any_weights && reducer.scores_edges));
  assert(!reducer.current.graph.directed && !reducer.current.graph.weighted);
  Twins twins(reducer.current, any_weights);
  if (twins.exceed(one_in)) twins.merge(reducer);
}

}  // namespace betwixt
