#include "report/backbone_section.hpp"

#include "io/hdf5/reader.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {

void report_backbone(Page& page, const std::string& path) {
  const Hdf5Reader file(path);
  if (!file.has("/backbone"))
    refuse("{} is a graph file; a report takes results, backbones and collected studies",
           printable(path));
  const Attributes summary = file.attributes("/backbone");
  const std::uint64_t nodes = summary.count("component_nodes");
  const std::uint64_t peak = summary.count("percolation_nodes");
  // The first `shown` nodes of a curve, in some hundred points with the peak among them.
  const auto curve = [&](const std::string& dataset, const std::string& title,
                         std::uint64_t shown) {
    const Buffer<double> values = file.read<double>("/backbone/" + dataset, 0, shown + 1);
    const double unit = dataset == "mean_cluster" ? 1 : static_cast<double>(nodes);
    Figure::Curve line{title};
    for (std::uint64_t k = 0; k <= shown; ++k) {
      if (k % (shown / 400 + 1) != 0 && k != peak && k != peak + 1) continue;
      line.points.push_back(
          {static_cast<double>(k) / static_cast<double>(nodes), values[k] / unit});
    }
    return line;
  };
  const std::uint64_t around_peak = std::min(nodes, std::max<std::uint64_t>(4 * peak, 20));
  page.section("Backbone: " + file_title(path));
  page.paragraph(
      fmt::format("The top {:.3g}% of the nodes by {} percolate. The backbone has {} and {}.",
                  100 * summary.real("percolation_fraction"), summary.text("measure"),
                  counted(summary.count("backbone_nodes"), "node"),
                  counted(summary.count("backbone_edges"), "edge")),
      true);
  page.figure(
      {"percolation",
       "The mean size of the clusters other than the largest, as nodes are added from the top. "
       "It peaks just before they join.",
       {"share of nodes added"},
       {"mean cluster size"},
       {curve("mean_cluster", "", around_peak)}});
  page.figure({"largest-cluster",
               "The largest cluster meanwhile.",
               {"share of nodes added"},
               {"share in the largest cluster"},
               {curve("largest_cluster", "", around_peak)}});
  page.figure(
      {"attack",
       "What is left of the largest component as nodes are removed, from the top or at random.",
       {"share of nodes removed"},
       {"share in the largest component"},
       {curve("largest_after_attack", "top first", nodes),
        curve("largest_after_random", "random", nodes)}});
  page.heading("How it was made");
  page.facts({{"Backbone", summary}});
}

}  // namespace betwixt
