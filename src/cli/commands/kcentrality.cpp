#include "cli/computation.hpp"
#include "paths/range_limited.hpp"

namespace betwixt {

Computation kcentrality_computation() {
  return {"kcentrality",
          "GRAPH -k K",
          "Betweenness, closeness and stress within distance k. They are scaled to estimate the "
          "normalised full measures",
          {{"k", "K", "the distance, in hops or in length", "", 'k'}},
          "betwixt kcentrality network.txt.gz -k 3",
          "Pfeffer and Carley, WWW Companion (2012)",
          [](const Arguments& arguments) {
            Attributes parameters;
            parameters.set("k", arguments.real("k"));
            return parameters;
          },
          {},
          [](Setting& setting, const Job& job) {
            return k_centralities(setting, job.parameters.real("k"));
          }};
}

}  // namespace betwixt
