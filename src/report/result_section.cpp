#include "report/result_section.hpp"

#include <cmath>

#include "analysis/scaling.hpp"
#include "io/read_graph.hpp"
#include "report/analysis_tables.hpp"
#include "report/radii_section.hpp"
#include "report/top.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::size_t top_rows = 15;

void add_scores(Page& page, const Result& result, bool edges) {
  const std::string measure = result.measure("", edges);
  const std::string items = edges ? "edges" : "nodes";
  page.heading("Top " + items);
  page.table(top_table(result, measure, edges, top_rows));
  const Buffer<double> scores = result.scores(measure, edges);
  const std::vector<std::size_t> order = ranking(scores);

  Figure::Curve tail;
  const auto positive = static_cast<std::size_t>(
      std::count_if(scores.begin(), scores.end(), [](double score) { return score > 0; }));
  for (const std::size_t rank : log_spaced(positive, 300)) {
    tail.points.push_back(
        {scores[order[rank - 1]], static_cast<double>(rank) / static_cast<double>(scores.size())});
  }
  page.figure({items + "-distribution",
               fmt::format("The share of the {} whose {} is at least a given score. {} of {} score "
                           "0 and are not shown.",
                           items, measure, with_commas(scores.size() - positive),
                           with_commas(scores.size())),
               {"score", true},
               {"share of " + items + " at or above", true},
               {tail}});

  const auto has = [&](const char* ending) {
    return result.file().has(Result::path_of(measure + ending, edges));
  };
  if (!has("_stderr") && !has("_lower")) return;
  const Buffer<double> low = result.scores(measure + (has("_lower") ? "_lower" : "_stderr"), edges);
  const Buffer<double> high =
      result.scores(measure + (has("_lower") ? "_upper" : "_stderr"), edges);
  Figure::Curve bars{.style = Figure::Style::error_bars};
  for (std::size_t rank = 0; rank < std::min(top_rows, order.size()); ++rank) {
    const std::size_t i = order[rank];
    bars.points.push_back({static_cast<double>(rank + 1), scores[i],
                           has("_lower") ? low[i] : scores[i] - 2 * low[i],
                           has("_lower") ? high[i] : scores[i] + 2 * high[i]});
  }
  page.figure(
      {items + "-errors",
       fmt::format("The top {} with {}. Where bars overlap, the order is not certain.", items,
                   has("_lower") ? "their intervals" : "two standard errors either way"),
       {"rank", false, true},
       {"score"},
       {bars}});
}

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

void add_shells(Page& page, const Result& result, const ShellCheck& check) {
  page.heading("By path length");
  if (const std::string why = why_no_scaling(result.record().parameters); !why.empty())
    return page.paragraph("There are no figures by length: " + why + ".");
  const std::uint64_t rows = result.file().shape("/shells/nodes/size")[0];
  if (rows == 0) return page.paragraph("The graph has no edges.");
  if (result.record().graph.flag("directed") && !result.record().parameters.flag("endpoints")) {
    return page.paragraph(
        "On a directed graph, the figures by length need a run with --endpoints.");
  }
  Figure spread{
      "shell-distributions",
      "The distribution of B, the betweenness from paths of up to L hops, end points included.",
      {"B", true},
      {"density of ln B", true}};
  Figure collapse{
      "collapse",
      "The same, shifted and scaled. Curves that fall on one another have one shape at every L.",
      {"(ln B - μ) / σ"},
      {"density", true}};
  Figure growth{"growth",
                "The mean betweenness from paths of exactly l hops, and the mean number of nodes l "
                "hops away.",
                {"l", false, true},
                {"mean over the nodes", true},
                {{"b_l", {}, Figure::Style::marked_line}, {"z_l", {}, Figure::Style::marked_line}}};
  Figure ranks{"ranks",
               "The ranks of the ten top nodes, numbered as in the table above, as L grows. Flat "
               "lines mean that the ranking has slowed, though it may yet change.",
               {"L", false, true},
               {"rank", true, true, true}};
  std::vector<std::size_t> top = ranking(result.scores("betweenness", false));
  top.resize(std::min<std::size_t>(top.size(), 10));
  for (std::size_t i = 0; i < top.size(); ++i)
    ranks.curves.push_back({fmt::format("top {}", i + 1)});
  const std::vector<std::size_t> shown = log_spaced(rows, rows <= 7 ? 100 : 6);

  const Scaling scaling = analyze_scaling(
      result.shells(), [&] { return check(result); },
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
  page.paragraph(scaling.verdict + " " + scaling.prediction_in_words(), true);
  page.table(scaling_table(scaling));
  for (const Figure& figure : {spread, collapse, growth, ranks}) page.figure(figure);
}

}  // namespace

void report_result(Page& page, const std::string& path, std::size_t number,
                   const ShellCheck& check) {
  const Result result(path);
  const Record& record = result.record();
  page.section(fmt::format("Result {}: {}", number, file_title(path)));
  page.paragraph(fmt::format("{} on {} ({}).", record.command,
                             file_title(record.graph.text("source")), size_in_words(record.graph)));
  if (!result.caveat().empty()) page.paragraph("Unfinished: " + result.caveat() + ".", true);
  if (result.caveat().empty() && !result.verdict().empty())
    page.paragraph("Accuracy: " + result.verdict() + ".", true);
  if (!result.only_edges()) add_scores(page, result, false);
  if (result.file().has("/edges")) add_scores(page, result, true);
  if (result.file().has("/shells/radii")) {
    report_radii(page, result, top_rows);
  } else if (result.file().has("/shells")) {
    add_shells(page, result, check);
  }
  page.heading("How it was made");
  page.paragraph(record.command_line);
  Attributes run = record.run;
  run.set("betwixt_version", result.file().attributes("/").text("betwixt_version"));
  page.facts({{"Graph", record.graph},
              {"Parameters", record.parameters},
              {"Run", run},
              {"Findings", result.findings()}});
}

}  // namespace betwixt
