// A network with what a result says of it, for a picture.
#pragma once

#include "graph/labels.hpp"
#include "report/picture/scene.hpp"

namespace betwixt {

struct NetworkFigure {
  enum class Kind : std::uint8_t {
    scores,       ///< of all nodes, of all edges, or of both
    members,      ///< the nodes that have a score stand out, with the edges between them
    removals,     ///< the same without those edges; the scores are as_scores() of the steps
    communities,  ///< the nodes' scores are the numbers of those
  };

  Kind kind = Kind::scores;
  std::string name;  ///< for its file
  Labels labels;
  Buffer<Edge> edges;
  Buffer<double> node_scores;  ///< negative for a node that is only there for context
  Buffer<double> edge_scores;  ///< may be empty
  std::string node_measure;    ///< in words; empty if only the edges have scores
  std::string edge_measure;
};

}  // namespace betwixt
