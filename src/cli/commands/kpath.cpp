#include "measures/kpath.hpp"

#include <cmath>

#include "cli/computation.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::uint64_t most_credit = std::uint64_t{1} << 62U;

Attributes parameters(const Arguments& arguments) {
  Attributes found;
  if (arguments.has("kappa")) found.set("kappa", arguments.count("kappa", 1, max_kappa));
  take_flags(arguments, {"exact"}, found);
  if (arguments.has("exact")) {
    arguments.forbid({"alpha", "walks", "estimator"}, "--exact");
    return found;
  }
  arguments.exclude("alpha", "walks");
  found.set("estimator", arguments.choice("estimator", {"prefix", "paper"}));
  if (arguments.has("walks")) found.set("walks", arguments.count("walks", 1, most_credit));
  if (!arguments.has("walks")) found.set("alpha", arguments.real("alpha", {-0.5, 0.5, true, true}));
  return found;
}

void resolve(const Arguments& /*arguments*/, const Problem& problem, Job& job) {
  Attributes& found = job.parameters;
  const double n = problem.setting.nodes();
  if (!found.has("kappa")) {
    found.set(
        "kappa",
        std::max(1, static_cast<int>(std::log(n + static_cast<double>(problem.setting.edges())))));
  }
  if (found.flag("exact")) return;
  const double kappa = found.real("kappa");
  const double walks =
      found.has("walks")
          ? found.real("walks")
          : std::max(1.0, std::ceil(2 * kappa * kappa * std::pow(n, 1 - 2 * found.real("alpha")) *
                                    std::log(n)));
  if (walks * kappa > static_cast<double>(most_credit)) {
    refuse(
        "{:.3g} walks would overflow the counts; with kappa {} there can be 1 to {}. Raise --alpha "
        "or lower --walks",
        walks, kappa, with_commas(most_credit / found.count("kappa")));
  }
  if (!found.has("walks")) found.set("walks", static_cast<std::uint64_t>(walks));
  // Parameters identify a run, so this one must not hang on the last bit of a logarithm.
  const double bound = kpath_error_bound(problem.setting.nodes(), static_cast<std::uint32_t>(kappa),
                                         found.count("walks"));
  found.set("error_bound", parse_real(fmt::format("{:.10g}", bound)).value_or(0));
}

std::unique_ptr<Measure> measure(Setting& setting, const Job& job) {
  const Attributes& given = job.parameters;
  const bool exact = given.flag("exact");
  return kpath(setting, {.kappa = static_cast<std::uint32_t>(given.count("kappa")),
                         .walks = exact ? 0 : given.count("walks"),
                         .paper = !exact && given.text("estimator") == "paper",
                         .exact = exact,
                         .seed = given.count("seed")});
}

}  // namespace

Computation kpath_computation() {
  return {"kpath",
          "GRAPH",
          "κ-path centrality of nodes, by random walks. On undirected graphs it finds most of the "
          "nodes of high betweenness",
          {{"kappa", "K", "the most steps in a walk (default: ln(nodes + edges), rounded down)"},
           {"alpha", "A", "from -0.5 to 0.5; smaller means more walks and a smaller error", "0.2"},
           {"walks", "T", "the number of walks, in place of --alpha"},
           {"estimator", "NAME", "prefix, or paper, which has the same mean and more variance",
            "prefix"},
           {"exact", "", "list all walks; for small graphs"}},
          "betwixt kpath network.txt.gz --alpha 0.1",
          "Kourtellis et al., Soc. Netw. Anal. Min. 3 (2013)",
          parameters,
          resolve,
          measure};
}

}  // namespace betwixt
