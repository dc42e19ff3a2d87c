#include "cli/computation.hpp"
#include "paths/range_limited.hpp"

namespace betwixt {

Computation closeness_computation() {
  return {"closeness",
          "GRAPH",
          "Closeness, harmonic centrality and reach. In a directed graph they follow the arcs that "
          "leave a node",
          {cutoff_option()},
          "betwixt closeness network.txt.gz",
          "Wasserman and Faust (1994); Then et al., PVLDB 8 (2014)",
          [](const Arguments& arguments) {
            Attributes parameters;
            take_cutoff(arguments, parameters);
            return parameters;
          },
          {},
          [](Setting& setting, const Job& job) { return closeness(setting, cutoff_of(job)); }};
}

}  // namespace betwixt
