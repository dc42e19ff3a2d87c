#include "report/shells_section.hpp"

#include <numeric>

#include "report/top.hpp"

namespace betwixt {
namespace {

/// Of ascending values.
Figure::Curve density(Series values, const std::string& title) {
  Figure::Curve curve{title, {}, Figure::Style::marked_line};
  if (values.empty()) return curve;
  constexpr double width = 0.35;
  for (auto next = values.begin(); next != values.end();) {
    const double bin = std::floor(*next / width);
    const auto end = std::find_if(next, values.end(),
                                  [&](double value) { return std::floor(value / width) > bin; });
    curve.points.push_back({(bin + 0.5) * width, static_cast<double>(end - next) /
                                                     static_cast<double>(values.size()) / width});
    next = end;
  }
  return curve;
}

void add_summary(Page& page, const Result& result, const std::string& measure) {
  TextTable table{
      {"radius", "mean reach", "mean " + measure, "top 1% shared with the next"}, {}, {}};
  Figure growth{
      "radii",
      fmt::format(
          "The mean {} from paths within each radius, and the mean number of nodes within it.",
          measure),
      {"radius", true},
      {"mean over the nodes", true},
      {{measure, {}, Figure::Style::marked_line}, {"reach", {}, Figure::Style::marked_line}}};
  const auto mean = [](const Buffer<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  };
  std::vector<std::size_t> before;
  for (const double radius : result.scores.radii) {
    const Buffer<double> scores = result.column(name_within(measure, radius), false).read();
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

TextTable scaling_table(const Scaling& scaling) {
  TextTable table{{"l", "mean z", "alpha", "beta", "mean b", "mu", "sigma", "KS", "Spearman",
                   "top 10", "top 1%"},
                  {},
                  {}};
  for (const Attributes& figures : scaling.shells) {
    auto& row = table.rows.emplace_back();
    for (const auto& [name, value] : figures) {
      row.push_back(std::holds_alternative<std::string>(value)
                        ? "-"
                        : fmt::format("{:.4g}", figures.real(name)));
    }
  }
  table.legend =
      "z is the number of nodes l hops away, and alpha its growth from l to l + 1.\n"
      "b is the betweenness, with end points, from paths of l hops; beta = (l+1)/2 z / degree.\n"
      "mu and sigma are the mean and the deviation of ln B, where B is the sum of b up to l.\n"
      "KS is the Kolmogorov-Smirnov distance of (ln B - mu)/sigma from that at l - 1.\n"
      "Spearman and the two tops compare the ranking by B with that at l - 1; 1 is no change.";
  return table;
}

void report_shells(Page& page, const Result& result, const ShellCheck& check) {
  if (const std::string why = why_no_scaling(result.record.parameters); !why.empty())
    return page.paragraph("There are no figures by length: " + why + ".");
  const std::uint64_t rows = result.scores.node_shells[0].rows;
  if (rows == 0) return page.paragraph("The graph has no edges.");
  if (result.record.graph.flag("directed") && !result.record.parameters.flag("endpoints")) {
    return page.paragraph(
        "On a directed graph, the figures by length need a run with --endpoints.");
  }
  Figure spread{
      "shell-distributions",
      "The distribution of B, the betweenness from paths of up to L hops, end points included.",
      {"B, the betweenness within L hops", true},
      {"density of ln B", true}};
  Figure collapse{
      "collapse",
      "The same, shifted and scaled. Curves that fall on one another have one shape at every L.",
      {"(ln B - μ) / σ, for the betweenness B within L hops"},
      {"density", true}};
  Figure growth{"growth",
                "The mean betweenness from paths of exactly l hops, and the mean number of nodes l "
                "hops away.",
                {"l, in hops", false, true},
                {"mean over the nodes", true},
                {{"betweenness at l hops", {}, Figure::Style::marked_line},
                 {"nodes l hops away", {}, Figure::Style::marked_line}}};
  Figure ranks{"ranks",
               "The ranks of the ten top nodes as L grows. Flat "
               "lines mean that the ranking has slowed, though it may yet change.",
               {"L, in hops", false, true},
               {"rank by betweenness within L hops", true, true, true}};
  std::vector<std::size_t> top = ranking(result.column("betweenness", false).read());
  top.resize(std::min<std::size_t>(top.size(), 10));
  for (const std::size_t v : top) ranks.curves.push_back({result.rows.labels(v, 1).shown(0)});
  const std::vector<std::size_t> shown = log_spaced(rows, rows <= 7 ? 100 : 6);

  const Scaling scaling = analyze_scaling(
      result, [&] { return check(result); },
      [&](const ShellView& view) {
        const double length = view.figures.real("l");
        growth.curves[0].points.push_back({length, view.figures.real("mean_betweenness")});
        growth.curves[1].points.push_back({length, view.figures.real("mean_size")});
        for (std::size_t i = 0; i < top.size(); ++i) {
          const auto rank = std::find(view.ranking.begin(), view.ranking.end(), top[i]) -
                            view.ranking.begin() + 1;
          ranks.curves[i].points.push_back({length, static_cast<double>(rank)});
        }
        if (!std::binary_search(shown.begin(), shown.end(), view.figures.count("l"))) return;
        collapse.curves.push_back(density(view.standardized, fmt::format("L = {}", length)));
        const double sigma = view.figures.real("sigma");
        for (auto& point : spread.curves.emplace_back(collapse.curves.back()).points) {
          point = {std::exp(view.figures.real("mu") + sigma * point[0]),
                   sigma > 0 ? point[1] / sigma : 1};
        }
      });
  page.finding(scaling.verdict);
  page.folded("By path length", [&] {
    page.paragraph(scaling.prediction_in_words());
    page.table(scaling_table(scaling));
    for (const Figure& figure : {spread, collapse, growth, ranks}) page.figure(figure);
  });
}

void report_radii(Page& page, const Result& result, std::size_t top_rows) {
  const std::string measure = result.measure("", false);
  add_summary(page, result, measure);
  for (const double radius : result.scores.radii) {
    for (const bool edges : {false, true}) {
      if (edges && !result.has_edge_scores()) continue;
      page.table(top_table(result, name_within(measure, radius), edges, top_rows),
                 fmt::format("Top {} within {}", edges ? "edges" : "nodes", radius));
    }
  }
}

}  // namespace betwixt
