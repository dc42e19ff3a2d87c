#include <cmath>

#include "cli/computation.hpp"
#include "measures/sample.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void refuse_foreign_options(const Arguments& arguments, const std::string& method) {
  const std::map<std::string, std::string> own = {{"uniform", "pivots epsilon edges"},
                                                  {"linear", "pivots epsilon"},
                                                  {"adaptive", "pivots divisor threshold"},
                                                  {"kcore", "edges"},
                                                  {"kadabra", "epsilon delta top"}};
  std::vector<std::string> foreign = {"pivots",    "epsilon", "delta", "divisor",
                                      "threshold", "top",     "edges"};
  for (const std::string_view name : words(own.at(method))) std::erase(foreign, name);
  arguments.forbid(foreign,
                   fmt::format("--method {}, whose options are: {}", method, own.at(method)));
  arguments.exclude("pivots", "epsilon");
  arguments.exclude("pivots", "divisor");
  if (is_one_of(method, {"kcore", "kadabra"}) && lower(arguments.text("layout")) == "partitioned") {
    refuse(
        "--method {} {}, so it needs the whole graph; use --layout replicated, or --method uniform",
        method,
        method == "kcore" ? "peels the graph to find its cores"
                          : "searches anywhere in the graph for each sample");
  }
  if (method == "kadabra" && read_options(arguments).weighted)
    refuse("--method kadabra takes no weights; use --method uniform");
}

Attributes parameters(const Arguments& arguments) {
  const std::string method =
      arguments.choice("method", {"uniform", "linear", "adaptive", "kcore", "kadabra"});
  refuse_foreign_options(arguments, method);
  Attributes found;
  found.set("method", method);
  take_flags(arguments, {"edges", "normalize"}, found);
  if (arguments.has("pivots")) found.set("pivots", arguments.count("pivots", 1));
  if (arguments.has("epsilon") || method == "kadabra") {
    found.set("epsilon", arguments.has("epsilon")
                             ? arguments.real("epsilon", {1e-7, 1, true, method != "kadabra"})
                             : 0.01);
  }
  if (method == "kadabra") {
    found.set("delta", arguments.real("delta", {0, 1}));
    found.set("top", arguments.has("top") ? arguments.count("top", 1, max_nodes) : 0);
  }
  if (method == "adaptive") {
    if (!arguments.has("pivots"))
      found.set("divisor", arguments.real("divisor", {.low = 1, .with_low = true}));
    found.set("threshold", arguments.real("threshold"));
  }
  return found;
}

void resolve(const Arguments& /*arguments*/, const Problem& problem, Job& job) {
  Attributes& found = job.parameters;
  const std::string method = found.text("method");
  const std::map<std::string, std::string> papers = {
      {"uniform", "Brandes and Pich, Int. J. Bifurc. Chaos 17 (2007)"},
      {"linear", "Geisberger et al., ALENEX (2008)"},
      {"adaptive", "Bader et al., WAW (2007)"},
      {"kcore", "Jang, k-core pivots"},
      {"kadabra", "Borassi and Natale, J. Exp. Algorithmics 24 (2019)"}};
  problem.setting.notes.note("method: {}", papers.at(method));
  if (method == "linear" && problem.setting.graph.directed) {
    refuse(
        "--method linear counts each path from both its ends, so it needs an undirected graph; use "
        "--method uniform");
  }
  if (is_one_of(method, {"kcore", "kadabra"})) return;
  const double n = problem.setting.nodes();
  double pivots = found.has("pivots") ? found.real("pivots") : 1024;
  if (found.has("epsilon"))
    pivots = std::max(1.0, std::ceil(2 * std::log(n) / std::pow(found.real("epsilon"), 2)));
  if (found.has("divisor")) pivots = std::ceil(n / found.real("divisor"));
  if (method == "adaptive" && pivots > max_nodes)
    refuse("--pivots can be 1 to {}", with_commas(max_nodes));
  const bool exact = method != "adaptive" && pivots >= n;
  if (exact) {
    problem.setting.notes.note(
        "{:.0f} pivots are no fewer than the {}, so the exact betweenness is computed", pivots,
        counted(problem.setting.nodes(), "node"));
  }
  found.set("pivots", static_cast<std::uint64_t>(exact ? n : pivots));
  found.set("exact", exact);
}

std::unique_ptr<Measure> measure(Setting& setting, const Job& job) {
  const Attributes& given = job.parameters;
  const std::string method = given.text("method");
  const std::uint64_t seed = given.count("seed");
  if (method == "kadabra") {
    return kadabra(setting, {given.real("epsilon"), given.real("delta"), given.count("top"),
                             given.flag("normalize"), seed});
  }
  PivotOptions options{.linear = method == "linear",
                       .edges = given.flag("edges"),
                       .normalize = given.flag("normalize"),
                       .errors = method != "kcore"};
  if (given.flag("exact")) return exact_in_place_of_estimate(setting, options);
  options.pivots = method == "kcore" ? draw_core_pivots(setting, seed)
                                     : draw_pivots(setting.nodes(), given.count("pivots"), seed);
  if (method == "adaptive")
    return adaptive_estimate(setting, std::move(options), given.real("threshold"));
  return pivot_estimate(setting, std::move(options));
}

}  // namespace

Computation sample_computation() {
  return {
      "sample",
      "GRAPH",
      "Estimate betweenness from a sample, with error bars",
      {{"method", "NAME", "uniform, linear, adaptive, kcore or kadabra", "uniform"},
       {"pivots", "K",
        "for uniform, linear and adaptive: the sources to draw (default: 1024; for adaptive by "
        "--divisor)"},
       {"epsilon", "E",
        "for uniform and linear: draw 2 ln(nodes)/E² pivots. For kadabra: the largest error, as a "
        "share "
        "of all pairs (default: 0.01)"},
       {"delta", "D", "for kadabra: the chance that some node misses that bound", "0.1"},
       {"divisor", "S", "for adaptive: draw at most nodes/S pivots", "20"},
       {"threshold", "C", "for adaptive: a node stops when its sum exceeds C times the nodes", "5"},
       {"top", "K", "for kadabra: stop once the top K nodes are told apart"},
       {"edges", "", "for uniform and kcore: score the edges too"},
       {"normalize", "", "divide by the number of pairs"}},
      "betwixt sample network.txt.gz --method linear --pivots 2000",
      "",
      parameters,
      resolve,
      measure};
}

}  // namespace betwixt
