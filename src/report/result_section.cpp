#include "report/result_section.hpp"

#include <numeric>

#include "analysis/backbone.hpp"
#include "report/description.hpp"
#include "report/top.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::size_t top_rows = 10;

/// The main scores of the nodes, or of the edges.
class MainScores {
 public:
  MainScores(const Result& result, bool edges)
      : result_(result),
        edges_(edges),
        items_(edges ? "edges" : "nodes"),
        measure_(result.measure("", edges)),
        title_(measure_in_words(result.title_of(measure_), result.record.parameters)),
        scores_(result.column(measure_, edges).read()),
        order_(ranking(scores_)) {}

  [[nodiscard]] std::string leaders() const {
    if (order_.empty()) return "";
    const double highest = scores_[order_[0]];
    if (scores_tie(highest, scores_[order_.back()]))
      return fmt::format("All {} have the same {}, {}.", items_, spaced(measure_), shown(highest));
    std::vector<std::string> parts;
    std::size_t rank = 0;
    for (; rank < std::min<std::size_t>(order_.size(), edges_ ? 1 : 3) &&
           (rank == 0 || scores_[order_[rank]] > 0);
         ++rank)
      parts.push_back(fmt::format("{} ({})", name_of(order_[rank]), shown(scores_[order_[rank]])));
    std::size_t tied = 0;
    while (rank + tied < order_.size() &&
           scores_tie(scores_[order_[rank - 1]], scores_[order_[rank + tied]]))
      ++tied;
    return fmt::format("Top {} by {}: {}{}.", edges_ ? "edge" : "nodes", spaced(measure_),
                       join(parts, ", "),
                       tied == 0 ? "" : fmt::format(", tied with {} more", with_commas(tied)));
  }

  void add_table(Page& page) const {
    page.table(top_table(result_, measure_, edges_, top_rows), "Top " + items_);
  }

  void add_figures(Page& page) const {
    Figure::Curve tail;
    const auto positive = static_cast<std::size_t>(
        std::ranges::count_if(scores_, [](double score) { return score > 0; }));
    for (const std::size_t rank : log_spaced(positive, 300))
      tail.points.push_back({scores_[order_[rank - 1]],
                             static_cast<double>(rank) / static_cast<double>(scores_.size())});
    const std::string zeros = positive == scores_.size()
                                  ? ""
                                  : fmt::format(" The {} that score 0 are not shown.",
                                                with_commas(scores_.size() - positive));
    page.figure({items_ + "-distribution",
                 fmt::format("The share of the {} whose {} is at least a given value.{}", items_,
                             spaced(measure_), zeros),
                 {title_, true},
                 {"share of the " + items_ + " at or above", true},
                 {tail}});
    if (has("_stderr") || has("_lower")) add_errors(page);
  }

 private:
  [[nodiscard]] std::string shown(double score) const {
    return is_estimated(result_, measure_) ? "about " + show_rounded(score, 3)
           : score >= 1e5 && score < 1e15
               ? with_commas(static_cast<std::uint64_t>(std::llround(score)))
               : show_rounded(score, 5);
  }

  [[nodiscard]] bool has(const char* ending) const {
    return result_.find(measure_ + ending, edges_) != nullptr;
  }

  [[nodiscard]] std::string name_of(std::uint64_t row) const {
    const auto node = [&](std::uint64_t v) {
      return shortened(result_.rows.labels(v, 1).shown(0), 40);
    };
    if (!edges_) return node(row);
    const Edge edge = result_.rows.ends(row, 1)[0];
    return node(edge.tail) + (result_.record.graph.flag("directed") ? " → " : " – ") +
           node(edge.head);
  }

  void add_errors(Page& page) const {
    const bool bounded = has("_lower");
    const Buffer<double> low =
        result_.column(measure_ + (bounded ? "_lower" : "_stderr"), edges_).read();
    const Buffer<double> high =
        result_.column(measure_ + (bounded ? "_upper" : "_stderr"), edges_).read();
    Figure::Curve bars{
        bounded ? "estimate and interval" : "two standard errors", {}, Figure::Style::error_bars};
    for (std::size_t rank = 0; rank < std::min(top_rows, order_.size()); ++rank) {
      const std::size_t i = order_[rank];
      bars.points.push_back({static_cast<double>(rank + 1), scores_[i],
                             bounded ? low[i] : scores_[i] - 2 * low[i],
                             bounded ? high[i] : scores_[i] + 2 * high[i]});
    }
    page.figure(
        {items_ + "-errors",
         fmt::format("The top {} with {}. Where bars overlap, the order is not certain.", items_,
                     bounded ? "their intervals" : "two standard errors either way"),
         {"rank among the " + items_, false, true},
         {title_},
         {bars}});
  }

  const Result& result_;
  bool edges_;
  std::string items_;
  std::string measure_;
  std::string title_;
  Buffer<double> scores_;
  std::vector<std::size_t> order_;
};

void report_scores(Page& page, const Result& result, FigureBuilder& figure_builder, bool brief) {
  std::vector<MainScores> kinds;
  if (!result.only_edges()) kinds.emplace_back(result, false);
  if (result.has_edge_scores()) kinds.emplace_back(result, true);
  for (const MainScores& scores : kinds) page.finding(scores.leaders());
  const auto add_top = [&] {
    figure_builder.draw_result(page, result);
    for (const MainScores& scores : kinds) scores.add_table(page);
  };
  brief ? page.folded("The picture and the top", add_top) : add_top();
  page.folded("The distribution of the scores", [&] {
    for (const MainScores& scores : kinds) scores.add_figures(page);
  });
}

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

/// These two are for the results of `attack` and `communities`.
void report_attack(Page& page, const Result& result) {
  page.table(top_table(result, std::string(removal_step), false, top_rows),
             "The first nodes removed");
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

void report_communities(Page& page, const Result& result) {
  page.table(community_table(result, top_rows, 3), "The largest communities");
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
              [&] { page.table(top_table(result, std::string(removal_step), true, top_rows)); });
}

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

/// What a result or a backbone has kept, or that its version kept none.
void report_warnings(Page& page, const Result& result) {
  for (const std::string& warning : result.record.warnings) page.warning(warning);
  if (!result.knows_warnings)
    page.warning(
        "this file is from a version that did not keep the warnings of a run, if there were any");
}

}  // namespace

void report_result(Page& page, const Result& result, FigureBuilder& figure_builder,
                   const ShellCheck& check, bool brief) {
  const Record& record = result.record;
  const std::string name = file_title(result.path);
  page.section({name, name + ": " + run_in_words(record),
                run_in_words(record) + " on " + input_in_words(record.graph),
                subject_of(record) + (result.caveat.empty() ? "" : ", unfinished")});
  report_warnings(page, result);
  if ((result.caveat.empty() || result.record.is_of_removals()) &&
      !result.findings().flag("too_few_pivots"))
    page.finding(as_sentence(result.verdict()));
  if (result.record.is_of_removals()) {
    figure_builder.draw_result(page, result);
    result.has_edge_scores() ? report_communities(page, result) : report_attack(page, result);
  } else {
    report_scores(page, result, figure_builder, brief);
  }
  if (!result.scores.radii.empty()) {
    page.folded("By radius", [&] { report_radii(page, result, top_rows); });
  } else if (!result.scores.node_shells.empty()) {
    report_shells(page, result, check);
  }
  page.folded("How it was made", [&] {
    page.paragraph(record.command_line);
    Attributes run = record.run;
    run.set("betwixt_version", result.version);
    page.facts({{"Graph", record.graph},
                {"Parameters", record.parameters},
                {"Run", run},
                {"Findings", result.findings()}});
  });
}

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
