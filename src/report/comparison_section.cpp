#include "report/comparison_section.hpp"

#include "analysis/compare.hpp"
#include "io/read_scores.hpp"
#include "report/description.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The top items, where it matters, and an even sample of the rest.
Figure::Curve scatter(const Matched& matched, std::span<const std::size_t> order,
                      std::size_t budget, const std::string& items) {
  Figure::Curve curve{items, {}, Figure::Style::points};
  const std::size_t top = budget / 4;
  for (std::size_t rank = 0; rank < order.size();
       rank += rank < top ? 1 : order.size() / (budget - top) + 1) {
    curve.points.push_back({matched.reference[order[rank]], matched.other[order[rank]]});
  }
  return curve;
}

Figure::Curve diagonal_through(const Figure::Curve& cloud) {
  double low = INFINITY;
  double high = 0;
  for (const auto& point : cloud.points) {
    if (point[0] <= 0 || point[1] <= 0) continue;
    low = std::min(low, point[0]);
    high = std::max(high, point[0]);
  }
  return {"y = x", {{low, low}, {high, high}}, Figure::Style::guide};
}

std::string agreement_in_words(const Attributes& found) {
  if (!std::holds_alternative<double>(*found.find("spearman")))
    return found.text("other") +
           " has no ranking to compare, since all the scores on one side are the same.";
  return fmt::format("{} has {:.0f}% of the top 1%, and Spearman's correlation is {:.3f}.",
                     found.text("other"), 100 * found.real("overlap_1"), found.real("spearman"));
}

/// By its file's name alone, unless another has that too.
std::string name_among(const std::vector<Result>& results, const std::string& path) {
  const auto title = [](const Result& result) { return file_title(result.path); };
  return std::ranges::count(results, file_title(path), title) == 1 ? file_title(path)
                                                                   : printable(path);
}

std::string axis_title(const Scored& scored, const Result& result) {
  return scored.name + ": " +
         (scored.measure == removal_step
              ? "order of removal, from the last"
              : measure_in_words(scored.measure, result.record.parameters));
}

}  // namespace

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

void report_comparison(Page& page, std::vector<Result> results) {
  const auto is_of = [](const char* command) {
    return [command](const Result& result) { return result.record.command == command; };
  };
  std::erase_if(results, is_of("communities"));
  if (!std::ranges::all_of(results, is_of("attack"))) std::erase_if(results, is_of("attack"));
  if (results.size() < 2) return;
  const std::string first = name_among(results, results[0].path);
  page.section({"agreement", "Agreement with " + first, "each result against " + first,
                fmt::format("{}: agreement with {}",
                            file_title(results[0].record.graph.text("source")), first)});
  const Notes notes = page.notes();
  std::vector<Attributes> comparisons;
  Figure overlaps{
      "overlap",
      fmt::format("How much of the top k of {} is also in the top k of each other result.", first),
      {"k, the size of the top", true},
      {"share of the top k in common"}};
  std::vector<Figure> scatters;
  for (std::size_t i = 1; i < results.size(); ++i) {
    const bool edges = results[0].only_edges() || results[i].only_edges();
    const std::string items = edges ? "edges" : "nodes";
    const std::string name = name_among(results, results[i].path);
    if (edges && !(results[0].has_edge_scores() && results[i].has_edge_scores())) {
      page.finding(name +
                   " is not compared, since one scores only edges and the other only nodes.");
      continue;
    }
    try {
      const ColumnChoice choice{.edges = edges};
      Scored reference = choice.take(results[0]);
      Scored other = choice.take(results[i], &reference);
      reference.name = first;
      other.name = name;
      const Matched matched = match(reference, other, notes);
      page.finding(
          agreement_in_words(comparisons.emplace_back(compare(reference, other, matched, notes))));
      const std::vector<std::size_t> order = ranking(matched.reference);
      const std::vector<std::size_t> shared = shared_tops(order, ranking(matched.other));
      Figure::Curve& overlap = overlaps.curves.emplace_back(Figure::Curve{name});
      for (const std::size_t k : log_spaced(order.size(), 120)) {
        overlap.points.push_back(
            {static_cast<double>(k), static_cast<double>(shared[k]) / static_cast<double>(k)});
      }
      const Figure::Curve cloud =
          scatter(matched, order, std::clamp<std::size_t>(3000 / results.size(), 100, 1000), items);
      scatters.push_back(
          {"scatter",
           fmt::format(
               "{} against {}, for the top {} and a sample of the rest. Zeros are not shown.", name,
               first, items),
           {axis_title(reference, results[0]), true},
           {axis_title(other, results[i]), true},
           {cloud, diagonal_through(cloud)}});
    } catch (const Error& error) {
      if (error.status() != Status::refused) throw;
      page.finding(fmt::format("{} cannot be compared: {}.", name, error.what()));
    }
  }
  page.figure(overlaps);
  for (const Figure& figure : scatters) page.figure(figure);
  if (!comparisons.empty())
    page.folded("All the figures of agreement", [&] { page.table(comparison_table(comparisons)); });
}

}  // namespace betwixt
