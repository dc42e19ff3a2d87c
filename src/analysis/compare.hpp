// How well one list of scores agrees with another.
#pragma once

#include <string>
#include <vector>

#include "analysis/matching.hpp"
#include "support/attributes.hpp"

namespace betwixt {

/// Every metric by name. One that is not defined is the text "undefined".
Attributes compare(const Scored& reference, const Scored& other, const Matched& matched,
                   const Notes& notes);

/// The first list against each other one, or with `pairwise` each against each.
std::vector<Attributes> compare_all(std::span<const Scored> lists, bool pairwise,
                                    const Notes& notes);

/// The names of the metrics, in their order.
std::vector<std::string> metric_names();

}  // namespace betwixt
