// One measure on one graph: from options, by way of a plan, to scores.
#pragma once

#include "measures/catalog.hpp"

namespace betwixt {

/// All methods but the accessors are collective.
class Computation {
 public:
  /// The parameters are resolved ones. The graph and the context must outlive this object.
  Computation(const Definition& definition, Parameters parameters, HeldGraph& held,
              const Context& context)
      : definition_(definition),
        parameters_(std::move(parameters)),
        held_(held),
        context_(context),
        work_(definition.work(parameters_, held, context)) {}
  Computation(const Computation&) = delete;
  Computation& operator=(const Computation&) = delete;

  [[nodiscard]] const Definition& definition() const { return definition_; }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Work& work() const { return work_; }

  /// Gives all ranks the root's plan, a new one or a stored one, and makes the measure. Call it
  /// once.
  Measure& follow(Plan plan);
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] Measure& measure() const { return *measure_; }

 private:
  const Definition& definition_;
  Parameters parameters_;
  HeldGraph& held_;
  const Context& context_;
  Work work_;
  Plan plan_;
  std::unique_ptr<Measure> measure_;
};

/// The rows of the tables are made on demand, by a measure that is about to go. Each row's sums go
/// as soon as it is kept, so that the shells are never held twice.
void keep_rows(Scores& scores, Sums& sums);

/// What a run in memory found, and how.
struct Outcome {
  Scores scores;
  Attributes parameters;
  std::string strategy;
  unsigned threads = 1;
  double seconds = 0;
  double core_seconds = 0;
};

/// Told the fraction that is done, on the calling thread. Returning false cancels the run.
using Progress = std::function<bool(double)>;

/// The whole run, in one process. Throws Status::stopped if it is cancelled.
Outcome compute(const Definition& definition, const Graph& graph, const Parameters& given,
                const Context& context, const Progress& progress = {});

template <class Options>
Outcome compute(const Graph& graph, const Options& options, const Context& context = {},
                const Progress& progress = {}) {
  return compute(*find_definition(Options::measure), graph, to_parameters(options), context,
                 progress);
}

}  // namespace betwixt
