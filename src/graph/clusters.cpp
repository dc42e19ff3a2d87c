#include "graph/clusters.hpp"

#include "support/random.hpp"

namespace betwixt {

void Clusters::add(Node v) {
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

double Clusters::mean_of_others() const {
  return count_ == largest_ ? 0
                            : static_cast<double>(squares_ - largest_ * largest_) /
                                  static_cast<double>(count_ - largest_);
}

std::vector<Node> Clusters::largest_members() {
  std::vector<Node> members;
  for (Node v = 0; v < graph_.nodes(); ++v) {
    if (sets_.find(v) == sets_.find(in_largest_)) members.push_back(v);
  }
  return members;
}

/// Removing nodes in one order is adding them in the opposite one.
Buffer<double> largest_after_removals(const Graph& graph, std::span<const Node> order) {
  Buffer<double> curve(order.size() + 1);
  Clusters clusters(graph);
  for (std::size_t k = order.size(); k-- > 0;) {
    clusters.add(order[k]);
    curve[k] = clusters.largest();
  }
  return curve;
}

Buffer<double> largest_after_random_removals(const Graph& graph, std::vector<Node> nodes,
                                             std::uint64_t seed, std::uint64_t orders) {
  RandomStream random(seed, Purpose::removal);
  Buffer<double> mean(nodes.size() + 1);
  for (std::uint64_t order = 0; order < orders; ++order) {
    for (std::size_t i = 1; i < nodes.size(); ++i) std::swap(nodes[i], nodes[random.below(i + 1)]);
    const Buffer<double> curve = largest_after_removals(graph, nodes);
    for (std::size_t k = 0; k < mean.size(); ++k) mean[k] += curve[k];
  }
  for (double& total : mean) total /= static_cast<double>(orders);
  return mean;
}

}  // namespace betwixt
