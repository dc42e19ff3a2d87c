#include "analysis/scaling.hpp"

#include <numeric>

#include "analysis/compare.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

double mean(Series values) {
  return values.empty() ? 0
                        : std::accumulate(values.begin(), values.end(), 0.0) /
                              static_cast<double>(values.size());
}

/// ln z = intercept + slope × x(l), by least squares.
struct Fit {
  double (*x)(double);
  double intercept = 0;
  double slope = 0;
  double residue = 0;

  Fit(Series sizes, double (*axis)(double)) : x(axis) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (const double size : sizes) {
      xs.push_back(x(static_cast<double>(xs.size() + 1)));
      ys.push_back(std::log(size));
    }
    const double x_mean = mean(xs);
    const double y_mean = mean(ys);
    double spread = 0;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      slope += (xs[i] - x_mean) * (ys[i] - y_mean);
      spread += (xs[i] - x_mean) * (xs[i] - x_mean);
    }
    slope = spread > 0 ? slope / spread : 0;
    intercept = y_mean - slope * x_mean;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      const double miss = ys[i] - intercept - slope * xs[i];
      residue += miss * miss;
    }
  }
  [[nodiscard]] double at(std::uint64_t length) const {
    return std::exp(intercept + slope * x(static_cast<double>(length)));
  }
};

/// The state at one length, kept for comparison with the next.
struct Snapshot {
  std::vector<double> totals;
  std::vector<std::size_t> order;
  std::vector<double> standardized;

  /// Sets μ and σ too.
  void refresh(Attributes& figures) {
    order = ranking(totals);
    standardized.clear();
    for (const std::size_t v : order) {
      if (totals[v] > 0) standardized.push_back(std::log(totals[v]));
    }
    std::reverse(standardized.begin(), standardized.end());
    const double mu = mean(standardized);
    double squares = 0;
    for (double& value : standardized) squares += std::pow(value -= mu, 2);
    double sigma =
        std::sqrt(squares / static_cast<double>(std::max<std::size_t>(standardized.size(), 1)));
    if (sigma < 1e-9) sigma = 0;
    for (double& value : standardized) value = sigma > 0 ? value / sigma : 0;
    figures.set("mu", mu);
    figures.set("sigma", sigma);
  }
};

void compare_lengths(const Snapshot& before, const Snapshot& now, Attributes& figures) {
  const std::size_t count = now.totals.size();
  const bool first = before.order.empty();
  const std::vector<std::size_t> shared = shared_tops(before.order, now.order);
  const auto overlap = [&](std::size_t size) {
    return first ? std::nullopt
                 : std::optional(static_cast<double>(shared[size]) / static_cast<double>(size));
  };
  figures.set_figure("ks_distance", first ? std::nullopt
                                          : std::optional(kolmogorov_smirnov(before.standardized,
                                                                             now.standardized)));
  figures.set_figure("spearman", first ? std::nullopt : spearman(before.totals, now.totals));
  figures.set_figure("top_10_overlap", overlap(std::min<std::size_t>(10, count)));
  figures.set_figure("top_1_percent_overlap", overlap(top_size(1, count)));
}

/// The share of the true top that `found` has in its own. A tie for the last place is as good as
/// it.
double share_found(Series found, Series truth, std::size_t size) {
  const std::vector<double> levels = with_ties_levelled(truth);
  std::vector<double> highest(size);
  std::partial_sort_copy(levels.begin(), levels.end(), highest.begin(), highest.end(),
                         std::greater());
  const double last = highest.back();
  const auto above = static_cast<std::size_t>(
      std::count_if(levels.begin(), levels.end(), [&](double level) { return level > last; }));
  std::size_t hits = 0;
  std::size_t ties = 0;
  const std::vector<std::size_t> order = ranking(found);
  for (const std::size_t v : std::span(order).first(size)) {
    hits += levels[v] > last ? 1U : 0U;
    ties += levels[v] == last ? 1U : 0U;
  }
  return static_cast<double>(hits + std::min(ties, size - above)) / static_cast<double>(size);
}

/// Says how much of the top the shells find, and returns whether that is enough. `totals` have end
/// points, and `as_run` only if the shells had.
bool judge_by(const FullEstimate& full, Series totals, Series as_run, Scaling& scaling) {
  std::vector<double> truth(full.scores.begin(), full.scores.end());
  for (std::size_t v = 0; v < full.own_ends.size(); ++v) {
    truth[v] = scores_tie(truth[v], full.own_ends[v]) ? 0 : truth[v] - full.own_ends[v];
  }
  const std::size_t top = top_size(1, truth.size());
  const std::size_t ten = std::min<std::size_t>(10, truth.size());
  const double found = share_found(as_run, truth, top);
  const double found_of_ten = share_found(as_run, truth, ten);
  const double with_ends = share_found(totals, full.scores, top);
  const bool enough = std::min(found, with_ends) >= 0.9 && found_of_ten >= 0.8;
  // Rounded down, so that too little never reads as enough.
  const auto percent = [](double share) { return std::floor(100 * share + 1e-9); };
  scaling.summary.set("top_1_percent_found", found);
  scaling.summary.set("top_10_found", found_of_ten);
  scaling.summary.set("check_pivots", full.pivots);
  scaling.summary.set("check_is_exact", full.exact);
  scaling.verdict = fmt::format(
      "L = {} is {}: it finds {}{:.0f}% of the top 1%{} and {:.0f} of the top {}, judged by {}.",
      scaling.shells.size(), enough ? "probably large enough" : "not large enough",
      full.exact ? "" : "about ", percent(found),
      with_ends < 0.9 && found >= 0.9
          ? fmt::format(" ({:.0f}% with end points)", percent(with_ends))
          : "",
      found_of_ten * static_cast<double>(ten), ten,
      full.exact ? "the exact scores" : "an estimate from " + counted(full.pivots, "pivot"));
  return enough;
}

/// From the shells alone. A ranking that has stopped moving need not be the true one.
void describe_movement(Scaling& scaling) {
  const std::size_t last = scaling.shells.size();
  if (last == 1) {
    scaling.verdict =
        "L = 1 is too small to tell: it only gives the degrees. Run shells with a larger L.";
    return;
  }
  const Attributes& figures = scaling.shells.back();
  const bool slowed = scaling.summary.flag("slowed");
  scaling.verdict = fmt::format(
      "At L = {} the ranking {}: from L = {}, {:.0f}% of the top ten and {:.0f}% of the top 1% "
      "stayed. {}",
      last, slowed ? "has slowed" : "is still moving", last - 1,
      100 * figures.real("top_10_overlap"), 100 * figures.real("top_1_percent_overlap"),
      slowed ? "It may yet be far from the true one; only a check on the graph can tell."
             : "A larger L is likely to change the top.");
}

void give_verdict(Scaling& scaling, const std::optional<FullEstimate>& full, Series totals,
                  Series as_run) {
  const Attributes& last = scaling.shells.back();
  bool frozen = scaling.summary.flag("complete");
  scaling.summary.set("slowed",
                      frozen || (scaling.shells.size() > 1 && last.real("top_10_overlap") >= 0.9 &&
                                 last.real("top_1_percent_overlap") >= 0.9));
  scaling.summary.set("checked", full.has_value());
  if (frozen) {
    scaling.verdict =
        fmt::format("L = {} is large enough: no shortest path is longer, so the scores are exact.",
                    scaling.shells.size());
  } else if (full) {
    frozen = judge_by(*full, totals, as_run, scaling);
    // The estimate is several times nearer the truth than the extrapolation, and a blend is no
    // better.
    for (std::size_t v = 0; v < totals.size(); ++v)
      scaling.predicted[v] = std::max(totals[v], full->scores[v]);
  } else {
    describe_movement(scaling);
  }
  scaling.summary.set("frozen", frozen);
  scaling.summary.set("verdict", scaling.verdict);
}

}  // namespace

Extension extend_shells(Series sizes, double mean_reach, bool complete) {
  const auto peak = std::adjacent_find(sizes.begin(), sizes.end(), std::greater_equal());
  const Series rising = peak == sizes.end() ? sizes : Series(sizes.begin(), peak + 1);
  const Fit exponential(rising, [](double length) { return length; });
  const Fit power(rising, [](double length) { return std::log(length); });
  const bool is_power = power.residue < exponential.residue - 1e-12;
  const Fit& curve = is_power ? power : exponential;
  Extension extension{is_power ? "power law" : "exponential", complete ? sizes.size() : 0};
  for (double sum = 0;
       !complete && sum < mean_reach * (1 - 1e-9) && extension.last_shell < max_nodes;) {
    sum += curve.at(++extension.last_shell);
  }
  double left = mean_reach;
  for (std::uint64_t length = 1;
       length <= sizes.size() || (!complete && left > 0 && length < max_nodes); ++length) {
    const double size =
        length <= sizes.size() ? sizes[length - 1] : std::min(left, curve.at(length));
    extension.mean_betweenness += static_cast<double>(length + 1) / 2 * size;
    left -= size;
  }
  return extension;
}

std::string why_no_scaling(const Attributes& parameters) {
  if (parameters.has("radii")) {
    return worded(
        "scaling fits its laws to shells of one hop each, and these are bands between `radii`; run "
        "shells with `L` for it");
  }
  for (const char* const name : {"node_weights", "source_weights", "target_weights"}) {
    if (parameters.has(name)) {
      return "scaling predicts the scores from the numbers of nodes in the shells, which does not "
             "hold where nodes have weights; run shells without them for it";
    }
  }
  return "";
}

Scaling analyze_scaling(const Result& shells, const Estimating& estimate,
                        const std::function<void(const ShellView&)>& watch) {
  const auto table = [&](std::string_view name) {
    const auto found = std::ranges::find(shells.scores.node_shells, name, &ShellTable::name);
    if (found == shells.scores.node_shells.end())
      refuse("{} is not a finished result of shells, which scaling needs", shells.name());
    return *found;
  };
  const ShellTable shell_sizes = table("size");
  const Record& record = shells.record;
  if (const std::string why = why_no_scaling(record.parameters); !why.empty())
    refuse("{}: {}", shells.name(), why);
  const ShellTable betweenness = table("betweenness");
  const bool endpoints = record.parameters.flag("endpoints");
  const bool directed = record.graph.flag("directed");
  const double ordered = directed ? 2 : 1;
  if (directed && !endpoints)
    refuse("{} is directed, so scaling needs a run of shells with `endpoints`", shells.name());
  const std::uint64_t rows = shell_sizes.rows;
  if (rows == 0) refuse("{} has no shells: its graph has no edges", shells.name());

  Scaling scaling;
  std::vector<double> sizes;
  Snapshot now;
  std::vector<double> as_run;
  for (std::uint64_t row = 0; row < rows; ++row) {
    const Snapshot before = now;
    const Array<double> size = shell_sizes.row(row);
    Buffer<double> part(betweenness.row(row));
    now.totals.resize(part.size());
    as_run.resize(part.size());
    for (std::size_t v = 0; v < part.size(); ++v) {
      as_run[v] += part[v];
      now.totals[v] += part[v] += endpoints ? 0 : size[v];
    }
    sizes.push_back(mean(size));
    if (row > 0) scaling.shells.back().set("alpha", sizes[row] / sizes[row - 1]);
    Attributes& figures = scaling.shells.emplace_back();
    figures.set("l", row + 1);
    figures.set("mean_size", sizes[row]);
    figures.set_figure("alpha", std::nullopt);
    figures.set("beta", ordered * static_cast<double>(row + 2) / 2 * sizes[row] / sizes[0]);
    figures.set("mean_betweenness", mean(part));
    now.refresh(figures);
    compare_lengths(before, now, figures);
    if (watch) watch({figures, now.standardized, now.order});
  }
  const double reach = record.graph.real("mean_reach");
  const bool complete = rows < record.parameters.count("L") ||
                        mean(sizes) * static_cast<double>(rows) >= reach * (1 - 1e-12);
  const Extension extension = extend_shells(sizes, reach, complete);
  const double factor = ordered * extension.mean_betweenness / mean(now.totals);
  scaling.summary.set("L", rows);
  scaling.summary.set("complete", complete);
  scaling.summary.set("growth", extension.law);
  scaling.summary.set("l_star", extension.last_shell);
  scaling.summary.set("extrapolated", !complete);
  scaling.summary.set("prediction_factor", factor);
  scaling.predicted = now.totals;
  for (double& score : scaling.predicted) score *= factor;
  std::optional<FullEstimate> full = complete ? std::nullopt : estimate();
  if (full && full->scores.size() != as_run.size())
    refuse("{} does not have a score for each node of its graph", shells.name());
  if (full && endpoints) full->own_ends.clear();
  give_verdict(scaling, full, now.totals, as_run);
  return scaling;
}

Result Scaling::as_result(const Result& analysed) const {
  Result result{.record = analysed.record, .rows = analysed.rows, .has_graph = analysed.has_graph};
  result.record.command = "scaling";
  result.record.parameters.set("endpoints", true);
  result.scores.nodes.push_back({"predicted_betweenness", Buffer<double>(Series(predicted))});
  result.scores.findings = summary;
  return result;
}

std::string Scaling::prediction_in_words() const {
  if (summary.flag("complete"))
    return fmt::format("The shells are complete, so L* is {}.", summary.count("l_star"));
  return fmt::format(
      "By {} growth the shells would hold the whole network at L* = {}, {}. As an extrapolation, "
      "full betweenness with end points is {:.4g} times B_L{}.",
      summary.text("growth"), summary.count("l_star"),
      shells.size() < 3 ? "though so few shells say little of that"
                        : "which is usually below the diameter",
      summary.real("prediction_factor"),
      summary.flag("checked") ? "; the predicted scores are those of the check, which is better"
                              : "");
}

}  // namespace betwixt
