#include "report/removal_section.hpp"

#include <numeric>

#include "analysis/ranking.hpp"
#include "report/community_table.hpp"
#include "report/top.hpp"

namespace betwixt {
namespace {

/// Some hundred points, with both ends of every great fall among them.
Figure::Curve thinned(std::string title, Series x, Series y) {
  Figure::Curve curve{std::move(title)};
  const auto [low, high] = std::ranges::minmax(y);
  const auto jumps = [&, span = high - low](std::size_t k) {
    return 100 * std::abs(y[k] - y[k - 1]) > span;
  };
  for (std::size_t k = 0; k < y.size(); ++k) {
    if (k % (y.size() / 400 + 1) == 0 || k < 100 || k + 1 == y.size() || jumps(k) || jumps(k + 1))
      curve.points.push_back({x[k], y[k]});
  }
  return curve;
}

void report_attack(Page& page, const Result& result, std::size_t rows) {
  page.table(top_table(result, std::string(removal_step), false, rows), "The first nodes removed");
  const Buffer<double> largest = result.curve("largest_component").read();
  const Buffer<double> at_random = result.curve("largest_after_random").read(0, largest.size());
  std::vector<double> steps(largest.size());
  std::iota(steps.begin(), steps.end(), 0);
  page.figure(
      {"attack",
       "What is left of the largest component. The scores were computed again as nodes "
       "were removed.",
       {"nodes removed", false, true},
       {"nodes in the largest component", false, true},
       {thinned("highest betweenness first", steps, largest),
        thinned(fmt::format("at random, mean of {}", result.findings().count("random_orders")),
                steps, at_random)}});
}

void report_communities(Page& page, const Result& result, std::size_t rows) {
  page.table(community_table(result, rows, 3), "The largest communities");
  const Attributes& found = result.findings();
  const Buffer<double> counts = result.curve("communities").read();
  const Buffer<double> modularity = result.curve("modularity").read(0, counts.size());
  page.figure({"modularity",
               "The modularity of each split that the removals passed through.",
               {"communities", true, true},
               {"modularity"},
               {thinned("every split", counts, modularity),
                {"the one that is kept",
                 {{found.real("communities"), found.real("modularity")}},
                 Figure::Style::mark}}});
  page.folded("The first edges removed",
              [&] { page.table(top_table(result, std::string(removal_step), true, rows)); });
}

}  // namespace

void report_removals(Page& page, const Result& result, std::size_t rows) {
  result.has_edge_scores() ? report_communities(page, result, rows)
                           : report_attack(page, result, rows);
}

}  // namespace betwixt
