#include "report/comparison_section.hpp"

#include "analysis/compare.hpp"
#include "analysis/correlation.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/read_scores.hpp"
#include "report/analysis_tables.hpp"
#include "support/error.hpp"

namespace betwixt {
namespace {

/// The top items, where it matters, and an even sample of the rest.
Figure::Curve scatter(const Matched& matched, std::span<const std::size_t> order,
                      std::size_t budget) {
  Figure::Curve curve{.style = Figure::Style::points};
  const std::size_t top = budget / 4;
  for (std::size_t rank = 0; rank < order.size();
       rank += rank < top ? 1 : order.size() / (budget - top) + 1) {
    curve.points.push_back({matched.reference[order[rank]], matched.other[order[rank]]});
  }
  return curve;
}

}  // namespace

void report_comparison(Page& page, const std::vector<std::string>& paths, const Notes& notes) {
  page.section("Agreement with result 1");
  std::vector<Attributes> comparisons;
  std::vector<Figure> figures = {
      {"overlap",
       "How much of the top k of result 1 is also in the top k of each other result.",
       {"k", true},
       {"share in common"}}};
  for (std::size_t i = 1; i < paths.size(); ++i) {
    const bool edges = Result(paths[0]).only_edges() || Result(paths[i]).only_edges();
    const std::string name = fmt::format("result {}", i + 1);
    try {
      Scored reference = read_scored(paths[0], "", edges, true, Notes());
      Scored other = read_scored(paths[i], reference.measure, edges, true, Notes());
      reference.name = "result 1";
      other.name = name;
      const Matched matched = match(reference, other, notes);
      comparisons.push_back(compare(reference, other, matched, notes));
      const std::vector<std::size_t> order = ranking(matched.reference);
      const std::vector<std::size_t> shared = shared_tops(order, ranking(matched.other));
      Figure::Curve& overlap = figures[0].curves.emplace_back(Figure::Curve{name});
      for (const std::size_t k : log_spaced(order.size(), 120)) {
        overlap.points.push_back(
            {static_cast<double>(k), static_cast<double>(shared[k]) / static_cast<double>(k)});
      }
      figures.push_back(
          {"scatter",
           fmt::format("{} of {} against {} of result 1, for the top {} and a sample of the rest. "
                       "Zeros are not shown.",
                       other.measure, name, reference.measure, edges ? "edges" : "nodes"),
           {"result 1", true},
           {name, true},
           {scatter(matched, order, std::clamp<std::size_t>(4000 / paths.size(), 100, 1200))}});
    } catch (const Error& error) {
      if (error.status() != Status::refused) throw;
      page.paragraph(fmt::format("Result {} cannot be compared: {}.", i + 1, error.what()));
    }
  }
  if (!comparisons.empty()) page.table(comparison_table(comparisons));
  for (const Figure& figure : figures) page.figure(figure);
}

}  // namespace betwixt
