// How well one list of scores agrees with another.
#pragma once

#include <string>
#include <vector>

#include "graph/build.hpp"
#include "graph/labels.hpp"
#include "support/attributes.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// One measure's scores with their labels.
struct Scored {
  std::string name;
  std::string measure;
  Labels labels;
  /// The two labels of each score's edge. For nodes, both are the node's.
  Buffer<Edge> items;
  Buffer<double> values;
  bool directed = true;     ///< a table does not say; it then follows what it is compared with
  double core_seconds = 0;  ///< 0 if not known
};

/// The scores of the items that both have, in the order of their labels.
struct Matched {
  std::vector<double> reference;
  std::vector<double> other;
};

/// Warns of items that only one has. Refuses lists with none in common.
Matched match(const Scored& reference, const Scored& other, const Notes& notes);

/// Every metric by name. One that is not defined is the text "undefined".
Attributes compare(const Scored& reference, const Scored& other, const Matched& matched,
                   const Notes& notes);

/// The names of the metrics, in their order.
std::vector<std::string> metric_names();

}  // namespace betwixt
