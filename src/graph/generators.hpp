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
  bool weighted = false;  ///< Euclidean lengths for rgg, and otherwise whole ones from 1 to 100
  std::uint64_t seed = 1;
};

struct Generated {
  Graph graph;
  Buffer<double> coordinates;  ///< x and y of each node in turn; empty unless the model has them
};

std::vector<std::string> model_names();

/// The edges do not depend on `weighted`.
Generated generate(const Model& model);

}  // namespace betwixt
