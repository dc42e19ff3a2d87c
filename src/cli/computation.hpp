// A computing command says only what is its own. compute.cpp does the rest for all of them.
#pragma once

#include <memory>

#include "cli/command.hpp"
#include "engine/measure.hpp"
#include "graph/labels.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

/// With the graph, all that a measure is made from. A shard's part stores it for `merge`.
struct Job {
  Attributes parameters;
  NodeSet sources;
  NodeSet targets;
  /// The scheme of the sums that this run's must be added to, or nothing if it stands alone. It is
  /// empty for a shard: any version may have made the other parts, so all use the first scheme.
  std::optional<std::string> scheme = "";
};

/// The graph as the ranks hold it. `labels` and `facts` go with `setting.graph`.
struct Problem {
  Setting setting;
  Labels labels;
  Attributes facts;
};

struct Computation {
  std::string name;
  std::string operands;
  std::string summary;
  std::vector<Option> options;
  std::string example;
  std::string cite;  ///< empty if it depends on the options

  /// Checks the command's own options, before the graph is read.
  std::function<Attributes(const Arguments&)> parameters;
  /// Collective. Resolves what depends on the graph, and refuses a graph that does not suit.
  std::function<void(const Arguments&, const Problem&, Job&)> resolve;
  /// Collective.
  std::function<std::unique_ptr<Measure>(Setting&, const Job&)> measure;
};

const std::vector<Computation>& computations();
Command computing_command(const Computation& computation);

Computation betweenness_computation();
Computation closeness_computation();
Computation edge_kpath_computation();
Computation kcentrality_computation();
Computation kpath_computation();
Computation sample_computation();
Computation shells_computation();

/// Options that several computations share.
Option cutoff_option();
void take_cutoff(const Arguments& arguments, Attributes& parameters);
double cutoff_of(const Job& job);
void take_flags(const Arguments& arguments, const std::vector<std::string>& names,
                Attributes& parameters);

}  // namespace betwixt
