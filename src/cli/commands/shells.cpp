#include "cli/computation.hpp"
#include "paths/range_limited.hpp"

namespace betwixt {
namespace {

Attributes parameters(const Arguments& arguments) {
  if (read_options(arguments).weighted) {
    refuse("shells counts hops and takes no weights; betweenness --cutoff K limits weighted paths");
  }
  Attributes found;
  found.set("L", arguments.count("L", 1));
  take_flags(arguments, {"edges", "endpoints"}, found);
  return found;
}

}  // namespace

Computation shells_computation() {
  return {"shells",
          "GRAPH -L L",
          "Betweenness and stress by path length, up to L hops. Each length is kept apart, with "
          "the size of each node's shells",
          {{"L", "L", "the longest paths, in hops", "", 'L'},
           {"edges", "", "score the edges too"},
           {"endpoints", "", "count the ends of a path as lying on it"}},
          "mpirun -n 8 betwixt shells network.txt.gz -L 5 --edges",
          "Ercsey-Ravasz and Toroczkai, Phys. Rev. Lett. 105 (2010)",
          parameters,
          {},
          [](Setting& setting, const Job& job) {
            return shells(setting, {job.parameters.count("L"), job.parameters.flag("edges"),
                                    job.parameters.flag("endpoints")});
          }};
}

}  // namespace betwixt
