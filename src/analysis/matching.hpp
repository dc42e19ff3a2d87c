// Which rows of two lists of scores are of the same node or edge.
#pragma once

#include <vector>

#include "graph/build.hpp"
#include "graph/labels.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// One measure's scores with their labels.
struct Scored {
  /// What a table's header says that its nodes are.
  enum class Key : std::uint8_t { unknown, labels, names };

  std::string name;
  std::string measure;
  Labels labels;
  /// The two labels of each score's edge. For nodes, both are the node's.
  Buffer<Edge> items;
  Buffer<double> values;
  bool directed = true;     ///< a table does not say; it then follows what it is compared with
  double core_seconds = 0;  ///< 0 if not known
  Key key = Key::unknown;
  /// Of its graph, which is also there in words. A table has neither.
  std::string fingerprint;
  std::string graph;
};

/// The scores of the items that both have, in the order of the reference's labels.
struct Matched {
  std::vector<double> reference;
  std::vector<double> other;
};

/// Goes by labels, unless names fit better. Warns of different graphs, and of items that only one
/// has. Refuses lists with none in common.
Matched match(const Scored& reference, const Scored& other, const Notes& notes);

}  // namespace betwixt
