#include "analysis/backbone.hpp"

#include <cmath>

#include "graph/build.hpp"
#include "graph/components.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace betwixt {
namespace {

/// The clusters among the nodes that have been added so far.
class Clusters {
 public:
  explicit Clusters(const Graph& graph)
      : graph_(graph), sets_(graph.nodes()), present_(graph.nodes()) {}

  void add(Node v) {
    present_[v] = true;
    ++count_;
    ++squares_;
    for (const Node w : graph_.neighbours(v)) {
      if (!present_[w] || sets_.find(v) == sets_.find(w)) continue;
      squares_ += 2 * std::uint64_t{sets_.size_of(v)} * sets_.size_of(w);
      sets_.join(v, w);
    }
    if (sets_.size_of(v) <= largest_) return;
    largest_ = sets_.size_of(v);
    in_largest_ = v;
  }

  [[nodiscard]] double largest() const { return static_cast<double>(largest_); }
  [[nodiscard]] double mean_of_others() const {
    return count_ == largest_ ? 0
                              : static_cast<double>(squares_ - largest_ * largest_) /
                                    static_cast<double>(count_ - largest_);
  }
  std::vector<Node> largest_members() {
    std::vector<Node> members;
    for (Node v = 0; v < graph_.nodes(); ++v) {
      if (sets_.find(v) == sets_.find(in_largest_)) members.push_back(v);
    }
    return members;
  }

 private:
  const Graph& graph_;
  DisjointSets sets_;
  std::vector<bool> present_;
  std::uint64_t count_ = 0;
  std::uint64_t squares_ = 0;
  std::uint64_t largest_ = 0;
  Node in_largest_ = 0;
};

/// Removing nodes in this order is adding them in the opposite one.
Buffer<double> largest_after_removals(const Graph& graph, const std::vector<Node>& order) {
  Buffer<double> curve(order.size() + 1);
  Clusters clusters(graph);
  for (std::size_t k = order.size(); k-- > 0;) {
    clusters.add(order[k]);
    curve[k] = clusters.largest();
  }
  return curve;
}

Attributes summarize(const Backbone& backbone, const Graph& graph) {
  const std::size_t component = backbone.mean_cluster.size() - 1;
  Attributes summary;
  summary.set("component_nodes", component);
  summary.set("percolation_nodes", backbone.peak);
  summary.set("percolation_fraction", backbone.peak / static_cast<double>(component));
  summary.set("backbone_nodes", backbone.nodes.size());
  summary.set("backbone_edges", induced(graph, backbone.nodes).edges());
  summary.set("backbone_fraction",
              static_cast<double>(backbone.nodes.size()) / static_cast<double>(component));
  return summary;
}

}  // namespace

Backbone find_backbone(const Graph& graph, Series scores, std::uint64_t seed, const Notes& notes) {
  if (graph.nodes() == 0) refuse("a graph without nodes has no backbone");
  if (scores.size() != graph.nodes())
    refuse("there are {} scores for {} nodes", scores.size(), graph.nodes());
  const Graph links = skeleton(graph);
  std::vector<Node> component = largest_component(links);
  std::vector<double> own_scores;
  own_scores.reserve(component.size());
  for (const Node v : component) own_scores.push_back(scores[v]);
  std::vector<Node> order;
  for (const std::size_t i : ranking(own_scores)) order.push_back(component[i]);

  Backbone backbone;
  Clusters growing(links);
  for (std::size_t k = 0; k <= order.size(); ++k) {
    if (k > 0) growing.add(order[k - 1]);
    backbone.mean_cluster.push_back(growing.mean_of_others());
    backbone.largest_cluster.push_back(growing.largest());
  }
  backbone.peak = static_cast<Node>(
      std::max_element(backbone.mean_cluster.begin() + 1, backbone.mean_cluster.end()) -
      backbone.mean_cluster.begin());
  Clusters after_peak(links);
  for (std::size_t k = 0; k <= backbone.peak && k < order.size(); ++k) after_peak.add(order[k]);
  backbone.nodes = after_peak.largest_members();

  backbone.after_attack = largest_after_removals(links, order);
  RandomStream random(seed, Purpose::removal);
  for (std::size_t i = 1; i < component.size(); ++i)
    std::swap(component[i], component[random.below(i + 1)]);
  backbone.after_chance = largest_after_removals(links, component);
  backbone.summary = summarize(backbone, graph);
  if (backbone.mean_cluster[backbone.peak] <= 1) {
    notes.warn(
        "the top nodes are joined from the start, as hubs often are, so there is no clear point of "
        "percolation");
  }
  return backbone;
}

std::vector<std::pair<std::string, Series>> Backbone::curves() const {
  return {{"mean_cluster", mean_cluster},
          {"largest_cluster", largest_cluster},
          {"largest_after_attack", after_attack},
          {"largest_after_random", after_chance}};
}

std::vector<Attributes> Backbone::curves_at(std::span<const double> fractions) const {
  const auto size = static_cast<double>(mean_cluster.size() - 1);
  std::vector<Attributes> rows;
  for (const double fraction : fractions) {
    const auto k = static_cast<std::size_t>(std::round(fraction * size));
    Attributes& row = rows.emplace_back();
    row.set("fraction", fraction);
    row.set("largest_cluster", largest_cluster[k] / size);
    row.set("largest_after_attack", after_attack[k] / size);
    row.set("largest_after_random", after_chance[k] / size);
  }
  return rows;
}

}  // namespace betwixt
