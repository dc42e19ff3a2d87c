// Model networks, each made in time linear in its size.
#pragma once

#include <string>
#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

struct Model {
  std::string name;
  Node nodes = 0;
  double degree = 0;  ///< the mean degree, or the mean out-degree; it need not be whole
  double rewire = 0;  ///< for ws
  bool directed = false;
  std::uint64_t seed = 1;
};

std::vector<std::string> model_names();

Graph generate(const Model& model);

}  // namespace betwixt
