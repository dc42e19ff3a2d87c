// The edges of a JSON file. They are held until its end, since the nodes and the direction may
// follow them.
#pragma once

#include "io/formats/json_nodes.hpp"

namespace betwixt {

class JsonEdges {
 public:
  explicit JsonEdges(GraphBuilder& builder);

  /// Whether an object names two ends.
  [[nodiscard]] bool has_ends(const JsonValue& object) const;
  /// An object, or an array of two ends and perhaps a weight or an object of attributes.
  void add(const JsonValue& edge);

  /// Passes the nodes and edges to the graph builder. `way` is that of the edges that do not state
  /// theirs.
  void finish(JsonNodes& nodes, EdgeDirection way);

  JsonEnds ends;

 private:
  struct PendingEdge {
    std::uint64_t line;
    Node attribute;  ///< of the weight, in attributes_
    std::uint8_t rank;
    EdgeDirection way;
  };

  using Pair = std::array<const JsonValue*, 2>;

  [[nodiscard]] std::optional<Pair> find_ends(const JsonFields& fields) const;
  void add_array(const JsonValue& edge);
  void hold(Pair pair, const JsonFields& fields, WeightCandidate weight);
  Node end_number(const JsonValue& end);
  void check_bare_arrays() const;

  GraphBuilder& builder_;
  std::vector<std::array<std::string, 2>> end_keys_;
  Buffer<PendingEdge> held_;
  TextList weights_;
  NameTable attributes_;
  std::size_t array_size_ = 0;  ///< of the edges that are arrays, without attributes
  bool has_arrows_ = false;
};

}  // namespace betwixt
