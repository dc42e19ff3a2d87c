#include "measures/estimate.hpp"

#include "measures/estimate/design.hpp"
#include "measures/estimate/estimator.hpp"
#include "measures/weighing.hpp"

namespace betwixt {

void check(const EstimateOptions& options, const GraphKind& /*kind*/) {
  check_weights(options);
  exclude(to_parameters(options), "pivots", "accuracy");
}

EstimateOptions resolve(EstimateOptions options, const GraphFacts& facts, const Notes& /*notes*/) {
  if (!options.pivots) take_fallback(options, options.accuracy);
  if (options.pivots == 1 && (facts.directed || facts.has_zones))
    refuse("{} needs at least 2 `pivots`: one to search along the arcs, and one against them",
           facts.directed ? "a directed graph" : "a graph with zones");
  return options;
}

Work work_of(const EstimateOptions& options, const HeldGraph& held, const Context& context) {
  const Work exact = work_of(exact_options(options), held, context);
  Work work = exact;
  work.own_plan = [options, exact, &held, &context] {
    return plan_estimate(options, exact, held, context);
  };
  work.fallback = [exact, &held, &context] { return make_plan(held, exact, context); };
  return work;
}

std::unique_ptr<Measure> make_measure(const EstimateOptions& options, const Setup& setup) {
  const auto finish = [edges = options.edges](Scores& found) {
    if (edges)
      found.edges.push_back({"betweenness_stderr", Buffer<double>(found.edges[0].values.size())});
    Assessment exact{.pivots = found.pivots.size(), .exact = true};
    if (edges) exact.edges.emplace();
    exact.add_to(found);
  };
  std::unique_ptr<Measure> measure = setup.plan.sampling.population == 0
                                         ? exact_as_estimate(exact_options(options), setup, finish)
                                         : make_estimator(options, setup);
  if (!options.pivots)
    measure->why_no_shards = worded(
        "it decides on the way how many pivots it needs. Fix their number with `pivots`, or give "
        "it more ranks or threads");
  return measure;
}

}  // namespace betwixt
