#include "report/radii_section.hpp"

#include <cmath>
#include <numeric>

#include "analysis/ranking.hpp"
#include "report/top.hpp"

namespace betwixt {
namespace {

void add_summary(Page& page, const Result& result, std::span<const double> radii) {
  TextTable table{
      {"radius", "mean reach", "mean betweenness", "top 1% shared with the next"}, {}, {}};
  Figure growth{
      "radii",
      "The mean betweenness from paths within each radius, and the mean number of nodes "
      "within it.",
      {"radius", true},
      {"mean over the nodes", true},
      {{"betweenness", {}, Figure::Style::marked_line}, {"reach", {}, Figure::Style::marked_line}}};
  const auto mean = [](const Buffer<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  };
  std::vector<std::size_t> before;
  for (const double radius : radii) {
    const Buffer<double> scores = result.column(name_within("betweenness", radius), false).read();
    const std::array means = {mean(scores),
                              mean(result.column(name_within("reach", radius), false).read())};
    std::vector<std::size_t> order = ranking(scores);
    if (!before.empty()) {
      const std::size_t top = top_size(1, order.size());
      table.rows.back().back() = fmt::format("{}%", 100 * shared_tops(before, order)[top] / top);
    }
    before = std::move(order);
    table.rows.push_back(
        {show(Value(radius)), show_rounded(means[1], 6), show_rounded(means[0], 6), ""});
    for (std::size_t i = 0; i < means.size(); ++i) {
      if (std::isfinite(radius) && means.at(i) > 0)
        growth.curves[i].points.push_back({radius, means.at(i)});
    }
  }
  page.table(table);
  if (growth.curves[0].points.size() > 1) page.figure(growth);
}

}  // namespace

void report_radii(Page& page, const Result& result, std::size_t top_rows) {
  const std::vector<double>& radii = result.scores.radii;
  add_summary(page, result, radii);
  for (const double radius : radii) {
    for (const bool edges : {false, true}) {
      if (edges && !result.has_edge_scores()) continue;
      page.table(top_table(result, name_within("betweenness", radius), edges, top_rows),
                 fmt::format("Top {} within {}", edges ? "edges" : "nodes", radius));
    }
  }
}

}  // namespace betwixt
