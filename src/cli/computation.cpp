#include "cli/computation.hpp"

#include "jobs/job.hpp"
#include "paths/search/dag.hpp"

namespace betwixt {

const std::vector<Computation>& computations() {
  static const std::vector<Computation> all = {betweenness_computation(), closeness_computation(),
                                               kcentrality_computation(), shells_computation(),
                                               sample_computation(),      kpath_computation(),
                                               edge_kpath_computation()};
  return all;
}

Command computing_command(const Computation& computation) {
  return {.name = computation.name,
          .operands = computation.operands,
          .summary = computation.summary,
          .groups = {{"Options", computation.options}, graph_options(), run_options()},
          .example = computation.example,
          .run_on_all = [&computation](const Arguments& arguments, const World& world,
                                       const Notes& notes) {
            compute(computation, arguments, world, notes);
          }};
}

Option cutoff_option() {
  return {"cutoff", "K",
          "count only pairs at most K apart, in hops or in length (default: all pairs)"};
}

void take_cutoff(const Arguments& arguments, Attributes& parameters) {
  parameters.set("cutoff", arguments.has("cutoff") ? arguments.real("cutoff", {.with_high = true})
                                                   : no_cutoff);
}

double cutoff_of(const Job& job) {
  return job.parameters.real("cutoff");
}

void take_flags(const Arguments& arguments, const std::vector<std::string>& names,
                Attributes& parameters) {
  for (const std::string& name : names) parameters.set(name, arguments.has(name));
}

}  // namespace betwixt
