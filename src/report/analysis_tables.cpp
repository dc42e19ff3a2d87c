#include "report/analysis_tables.hpp"

#include "report/description.hpp"

namespace betwixt {

TextTable comparison_table(const std::vector<Attributes>& comparisons) {
  const std::array<std::pair<std::string_view, std::string_view>, 10> titles = {
      {{"pearson", "Pearson"},
       {"spearman", "Spearman"},
       {"kendall", "Kendall tau-b"},
       {"overlap_1", "top 1% overlap"},
       {"overlap_5", "top 5% overlap"},
       {"overlap_10", "top 10% overlap"},
       {"same_top", "same top item"},
       {"l2", "L2 distance"},
       {"l2_per_item", "L2 per item"},
       {"speedup", "speed-up"}}};
  TextTable table;
  for (const Attributes& comparison : comparisons) {
    std::size_t row = 0;
    for (const auto& entry : comparison) {
      if (row == table.rows.size()) {
        std::string title = spaced(entry.first);
        for (const auto& [name, words] : titles) title = name == entry.first ? words : title;
        table.rows.push_back({title});
      }
      table.rows[row++].push_back(show(entry));
    }
  }
  table.legend =
      "Correlations are 1 for full agreement: Pearson's of the scores, the others of the ranks.\n"
      "An overlap is the share of the reference's top that the other's has too; hits count them.\n"
      "L2 is the Euclidean distance between the scores.\n"
      "Jaccard D is the share of the scores that are within D, each over its list's highest.\n"
      "The speed-up is the reference's core-seconds over the other's.";
  return table;
}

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

}  // namespace betwixt
