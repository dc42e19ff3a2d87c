// A node or an edge, in formats that give its attributes one at a time.
#pragma once

#include <string>

#include "io/formats/graph_builder.hpp"

namespace betwixt {

struct Item {
  std::string tail;  ///< a node's id
  std::string head;
  std::string name;
  Position position;
  WeightCandidate weight;
  EdgeDirection way = EdgeDirection::undirected;

  Item() = default;
  explicit Item(std::string_view id, std::string_view target = {}) : tail(id), head(target) {}

  void offer_weight(GraphBuilder& builder, std::string_view attribute, std::string_view value) {
    builder.weights.source.offer(weight, attribute, value);
  }
  /// A default counts where the edge has nothing, or only a stand-in such as a length.
  void offer_default(const WeightCandidate& fallback) {
    if (weight.rank <= WeightSource::length_rank && weight.rank < fallback.rank) weight = fallback;
  }
  void declare_in(GraphBuilder& builder) const {
    if (tail.empty()) builder.text.reject("a node has no id");
    builder.declare(tail, name, position);
  }
  void add_to(GraphBuilder& builder) const {
    if (tail.empty() || head.empty()) builder.text.reject("an edge lacks its source or its target");
    builder.add(tail, head, way, weight);
  }
};

}  // namespace betwixt
