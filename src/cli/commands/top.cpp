#include "cli/commands/top.hpp"

#include "report/text_table.hpp"
#include "report/top.hpp"

namespace betwixt {
namespace {

void run_top(const Arguments& arguments, const Notes& notes) {
  const std::uint64_t count = arguments.count("count", 1);
  const Result result(arguments.operands[0]);
  const bool edges = arguments.has("edges") || result.only_edges();
  const std::string measure =
      arguments.has("radius") ? result.within(arguments.text("measure"),
                                              arguments.real("radius", {.with_high = true}), edges)
                              : result.measure(arguments.text("measure"), edges);
  if (!result.caveat().empty()) notes.warn("{}", result.caveat());
  if (result.caveat().empty() && !result.verdict().empty()) {
    result.findings().flag("too_few_pivots") ? notes.warn("{}", result.verdict())
                                             : notes.note("{}", result.verdict());
  }
  print(top_table(result, measure, edges, count).plain());
}

}  // namespace

Command top_command() {
  return {"top",
          "RESULT",
          "Show the highest-scoring nodes or edges. On a checkpoint it shows the estimate so far, "
          "and for a result of estimate which ranks are settled",
          {{"Options",
            {{"count", "N", "how many", "10", 'n'},
             {"measure", "NAME", "the measure to rank by (default: the result's first)"},
             {"radius", "R", "for shells with --radii: the scores within this one"},
             {"edges", "", "show edges"}}}},
          "betwixt top network.h5 -n 20 --edges",
          run_top};
}

}  // namespace betwixt
