#include "report/backbone_section.hpp"

#include "analysis/backbone.hpp"
#include "report/description.hpp"
#include "report/result_section.hpp"
#include "report/top.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void add_backbone_curves(Page& page, const Result& backbone) {
  const Attributes& summary = backbone.findings();
  const std::uint64_t nodes = summary.count("component_nodes");
  const std::uint64_t peak = summary.count("percolation_nodes");
  const std::uint64_t marked = summary.has("share") ? summary.count("backbone_nodes") : peak;
  const auto percent = [&](double count) { return 100 * count / static_cast<double>(nodes); };
  // The first `shown` nodes of a curve, in some hundred points with the peak among them.
  const auto curve = [&](const std::string& dataset, const std::string& title,
                         std::uint64_t shown) {
    const Buffer<double> values = backbone.curve(dataset).read(0, shown + 1);
    Figure::Curve line{title};
    for (std::uint64_t k = 0; k <= shown; ++k) {
      if (k % (shown / 400 + 1) != 0 && k != peak && k != peak + 1 && k != marked) continue;
      line.points.push_back({percent(static_cast<double>(k)),
                             dataset == "mean_cluster" ? values[k] : percent(values[k])});
    }
    return line;
  };
  const auto near_the_mark = [&](const std::string& dataset, const std::string& title) {
    std::vector curves = {
        curve(dataset, title, std::min(nodes, std::max<std::uint64_t>(4 * marked, 20)))};
    if (!summary.has("share") && !summary.flag("percolates")) return curves;
    const double x = percent(static_cast<double>(marked));
    const auto point =
        *std::ranges::find_if(curves[0].points, [&](const auto& each) { return each[0] >= x; });
    curves.push_back({fmt::format("{} {:.3g}%",
                                  summary.has("share") ? "the backbone, at" : "percolation, at", x),
                      {point},
                      Figure::Style::mark});
    return curves;
  };
  const std::string added = "top nodes added, % of the component";
  page.figure({"percolation",
               "The mean size of the clusters other than the largest, as nodes are added from the "
               "top. Where a network percolates, it peaks just before they join.",
               {added},
               {"mean size of the other clusters"},
               near_the_mark("mean_cluster", "mean size")});
  page.figure({"attack",
               "What is left of the largest component as nodes are removed in the order of their "
               "first scores, or at random.",
               {"nodes removed, % of the component"},
               {"largest component, %"},
               {curve("largest_after_attack",
                      "highest " + printable(summary.text("measure")) + " first", nodes),
                curve("largest_after_random", "one random order", nodes)}});
  page.folded("The largest cluster, and how it was made", [&] {
    page.figure({"largest-cluster",
                 "The largest cluster, as nodes are added from the top.",
                 {added},
                 {"largest cluster, %"},
                 near_the_mark("largest_cluster", "largest cluster")});
    page.facts({{"Backbone", summary}});
  });
}

}  // namespace

void report_backbone(Page& page, const Result& backbone, FigureBuilder& figure_builder) {
  const Attributes& summary = backbone.findings();
  if (std::max(summary.count("percolation_nodes"), summary.count("backbone_nodes")) >
      summary.count("component_nodes"))
    backbone.damaged("/backbone");
  const Attributes& origin = backbone.origin;
  const std::string measure = measure_in_words(summary.text("measure"), backbone.record.parameters);
  const std::string result = file_title(summary.text("result"));
  const std::string run = fmt::format(
      "backbone{} by {}",
      summary.has("share") ? fmt::format(" (share {:g})", summary.real("share")) : "", measure);
  page.section({file_title(backbone.path),
                fmt::format("Backbone: {}, by {}", file_title(backbone.path), measure),
                fmt::format("{}, from {}{}", run, result,
                            origin.empty() ? "" : " on " + input_in_words(origin)),
                (origin.empty() ? result : file_title(origin.text("source"))) + ": " + run});
  report_warnings(page, backbone);
  std::string found = backbone_in_words(summary, measure);
  std::ranges::replace(found, '\n', ' ');
  page.finding(found);
  figure_builder.draw_backbone(page, backbone);
  page.table(top_table(backbone, main_measure(backbone), false, 10), "Its top nodes");
  page.new_row();
  add_backbone_curves(page, backbone);
}

}  // namespace betwixt
