// Numbers the nodes of a graph whose labels are any integers.
#pragma once

#include <initializer_list>

#include "graph/labels.hpp"

namespace betwixt {

/// The labels that these lists have, and in place of each its node.
Labels number_integers(std::initializer_list<std::span<std::int64_t>> lists);

}  // namespace betwixt
