#include "cli/computation.hpp"
#include "measures/kpath.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Counts of uses stay exact in a double.
constexpr std::uint64_t most_walks = std::uint64_t{1} << 52U;

Attributes parameters(const Arguments& arguments) {
  Attributes found;
  found.set("method", arguments.choice("method", {"erw", "werw"}));
  found.set("kappa", arguments.count("kappa", 1, max_kappa));
  if (arguments.has("walks")) found.set("walks", arguments.count("walks", 1, most_walks));
  if (arguments.has("beta")) found.set("beta", arguments.real("beta", {0, 1e100, false, true}));
  found.set("repeats", arguments.count("repeats", 1, 1'000'000'000));
  take_flags(arguments, {"exact"}, found);
  if (arguments.has("exact")) arguments.forbid({"repeats"}, "--exact");
  if (found.text("method") == "erw") {
    arguments.forbid({"epoch-growth"}, "--method erw");
  } else {
    arguments.forbid({"exact"}, "--method werw");
    found.set("epoch_growth", arguments.real("epoch-growth", {0, 1, true, true}));
  }
  return found;
}

void resolve(const Arguments& /*arguments*/, const Problem& problem, Job& job) {
  Attributes& found = job.parameters;
  const Arc edges = problem.setting.edges();
  if (!found.has("walks")) found.set("walks", std::max<Arc>(edges, 2) - 1);
  if (!found.has("beta")) found.set("beta", 1 / static_cast<double>(std::max<Arc>(edges, 1)));
  if (found.count("walks") > most_walks / found.count("repeats")) {
    refuse("--walks times --repeats would overflow the counts; it can be 1 to {}",
           with_commas(most_walks));
  }
  if (problem.setting.graph.weighted)
    problem.setting.notes.note("weights play no part in edge-kpath");
}

std::unique_ptr<Measure> measure(Setting& setting, const Job& job) {
  const Attributes& given = job.parameters;
  const bool werw = given.text("method") == "werw";
  return edge_kpath(setting, {.weighted_by_use = werw,
                              .kappa = static_cast<std::uint32_t>(given.count("kappa")),
                              .walks = given.count("walks"),
                              .beta = given.real("beta"),
                              .epoch_growth = werw ? given.real("epoch_growth") : 0,
                              .repeats = given.count("repeats"),
                              .exact = given.flag("exact"),
                              .seed = given.count("seed")});
}

}  // namespace

Computation edge_kpath_computation() {
  return {"edge-kpath",
          "GRAPH",
          "κ-path centrality of edges, by random walks that repeat no edge",
          {{"method", "NAME", "erw, or werw, in which each use makes an edge likelier", "erw"},
           {"kappa", "K", "the most steps in a walk", "20"},
           {"walks", "N", "the number of walks (default: edges - 1)"},
           {"beta", "B", "what each use adds to an edge's score (default: 1/edges)"},
           {"epoch-growth", "G",
            "for werw: an epoch's length, as a share of the walks so far; 0 is one walk at a time",
            "0.02"},
           {"repeats", "R", "average this many runs, and give standard errors", "1"},
           {"exact", "", "for erw: the expectation, by listing all walks; for small graphs"}},
          "betwixt edge-kpath network.txt.gz --repeats 10",
          "De Meo et al., Knowl.-Based Syst. 30 (2012)",
          parameters,
          resolve,
          measure};
}

}  // namespace betwixt
