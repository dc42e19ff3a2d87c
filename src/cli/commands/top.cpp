#include "cli/commands/top.hpp"

#include "report/text_table.hpp"
#include "report/top.hpp"

namespace betwixt {
namespace {

void run_top(const Arguments& arguments, const Notes& notes) {
  const std::uint64_t count = arguments.count("count", 1);
  const Result result = open_result(arguments.operands[0]);
  const bool edges = arguments.has("edges") || result.only_edges();
  const std::string wanted = arguments.text("measure");
  const std::string measure =
      arguments.has("radius")
          ? result.within(wanted, arguments.real("radius", {.with_high = true}), edges)
      : wanted.empty() && !edges ? main_measure(result)
                                 : result.measure(wanted, edges);
  result.repeat_warnings(notes);
  if (result.caveat.empty() && !result.record.is_of_removals() && !result.verdict().empty() &&
      !result.findings().flag("too_few_pivots"))
    notes.note("{}", result.verdict());
  print(top_in_words(result, measure, edges, count));
}

}  // namespace

Command top_command() {
  return {"top",
          "RESULT",
          "Show the highest-scoring nodes or edges. On a checkpoint it shows the estimate so far, "
          "for a result of estimate which ranks are settled, for an attack the first removals, and "
          "for communities the largest. It lists a backbone too",
          {{"Options",
            {{"count", "N", "how many", "10", 'n'},
             {"measure", "NAME", "the measure to rank by (default: the result's first)"},
             {"radius", "R", "for shells with --radii: the scores within this one"},
             {"edges", "", "show edges"}}}},
          "betwixt top network.h5 -n 20 --edges",
          run_top};
}

}  // namespace betwixt
