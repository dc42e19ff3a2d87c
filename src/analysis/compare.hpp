// How well one list of scores agrees with another.
#pragma once

#include "io/scored.hpp"
#include "report/text_table.hpp"
#include "support/attributes.hpp"

namespace betwixt {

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

/// One column for each comparison.
TextTable comparison_table(const std::vector<Attributes>& comparisons);

}  // namespace betwixt
