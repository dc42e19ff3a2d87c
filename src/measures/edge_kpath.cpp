// ERW-Kpath, and repeats of it or of WERW-Kpath. De Meo et al., "A novel measure of edge centrality
// in social networks" (2012).
#include <cmath>

#include "support/statistics.hpp"
#include "walks/edge_process.hpp"
#include "walks/enumeration.hpp"

namespace betwixt {
namespace {

Scores edge_scores(const Setting& setting, Buffer<double> uses, double per_use) {
  for (double& score : uses) score = 1 / static_cast<double>(setting.edges()) + per_use * score;
  Scores found;
  found.edges.push_back({"kpath", std::move(uses)});
  return found;
}

/// Sums over the edges of x and of x², for the mean correlation between runs whose counts x add up
/// to a total. They are sums of whole numbers, so the ranks' order hardly touches them.
struct Agreement {
  std::array<double, 3> sums{};  ///< of the totals, of their squares, and of the runs' own squares

  void add(double total, double own_squares) {
    sums = {sums[0] + total, sums[1] + total * total, sums[2] + own_squares};
  }

  /// Stores and words the correlation to expect between this result and one from another seed.
  void report(const Setting& setting, double runs, std::string_view between, Scores& found) {
    setting.team().add_up<double>(sums);
    const double mean_part =
        setting.edges() == 0 ? 0 : sums[0] * sums[0] / static_cast<double>(setting.edges());
    const double own = sums[2] - mean_part / runs;
    const double each =
        own > 0 ? std::clamp((sums[1] - mean_part - own) / ((runs - 1) * own), 0.0, 1.0) : 1;
    const double whole = runs * each / (1 + (runs - 1) * each);  // Spearman and Brown
    found.findings.set("correlation_between_" + std::string(between), each);
    found.findings.set("repeatability", whole);
    found.remarks.push_back(
        fmt::format("repeatability {:.2f}: the correlation to expect with another seed, from "
                    "{:.2f} between this run's {}",
                    whole, each, between));
    if (whole < 0.8) {
      found.warnings.push_back(fmt::format(
          "the repeatability is low ({:.2f}), so much of this ranking is chance; raise --repeats",
          whole));
    }
  }
};

class ArcCounts {
 public:
  /// With `halves`, odd walks count in the upper 32 bits.
  ArcCounts(std::uint64_t* counts, bool halves) : counts_(counts), odd_shift_(halves ? 32 : 0) {}

  void expect(Arc arc) const { prefetch(counts_ + arc); }
  void step(std::uint64_t walk, Node /*node*/, Arc arc, Node /*head*/) const {
    counts_[arc] += std::uint64_t{1} << (walk % 2 * odd_shift_);
  }
  void end(std::span<const Node> /*path*/, std::uint32_t /*wanted*/) const {}

 private:
  std::uint64_t* counts_;
  std::uint64_t odd_shift_;
};

class Unbiased final : public EdgeProcess {
 public:
  Unbiased(const Setting& setting, const EdgeKpathOptions& options, Sums& sums, bool halves)
      : setting_(setting),
        walks_(options.walks),
        counts_(sums.counts.emplace_back(setting.shape(setting.own_arcs())).values),
        chooser_(setting.graph),
        tally_(counts_.data(), halves),
        walker_(setting, {options.kappa, options.seed}, chooser_, tally_) {}

  void walk(std::uint64_t first, std::uint64_t end) { walker_.run(first, end); }

  std::uint64_t advance(std::uint64_t start, std::uint64_t done) override {
    const std::uint64_t ranks = setting_.partitioned ? 1 : setting_.world.size();
    const std::uint64_t rank = setting_.partitioned ? 0 : setting_.world.rank();
    const std::uint64_t count = std::min(walks_ - done, walks_per_unit(setting_) * ranks);
    walk(start + done + count * rank / ranks, start + done + count * (rank + 1) / ranks);
    return done + count;
  }

  Buffer<double> take_uses() override {
    if (!setting_.partitioned) setting_.world.add_up<std::uint64_t>(counts_);
    Buffer<double> uses(counts_.size());
    for (Arc a = 0; a < uses.size(); ++a)
      uses[a] = static_cast<double>(std::exchange(counts_[a], 0));
    return edge_totals(setting_, uses);
  }

 private:
  const Setting& setting_;
  std::uint64_t walks_;
  Buffer<std::uint64_t>& counts_;
  Evenly chooser_;
  ArcCounts tally_;
  Walker<Avoid::edges, Evenly, ArcCounts> walker_;
};

/// One ERW run. Its walks are independent, so it can be sharded.
class SingleRun final : public Measure {
 public:
  SingleRun(const Setting& setting, const EdgeKpathOptions& options)
      : setting_(setting),
        options_(options),
        halves_(options.walks < (std::uint64_t{1} << 32U)),
        process_(setting, options, sums, halves_) {
    plan = plan_of_walks(setting, options.walks);
  }

  std::uint64_t run(std::uint64_t unit) override {
    const std::uint64_t size = walks_per_unit(setting_);
    process_.walk(unit * size, std::min((unit + 1) * size, options_.walks));
    return unit + 1;
  }

  [[nodiscard]] Scores scores(double share) const override {
    const Buffer<std::uint64_t> counts = edge_totals(setting_, sums.counts[0].counted());
    Buffer<double> uses(counts.size());
    Agreement agreement;
    for (std::size_t e = 0; e < counts.size(); ++e) {
      const auto odd = static_cast<double>(halves_ ? counts[e] >> 32U : 0);
      const auto even = static_cast<double>(halves_ ? counts[e] & 0xFFFFFFFFU : counts[e]);
      uses[e] = odd + even;
      agreement.add(uses[e], odd * odd + even * even);
    }
    Scores found = edge_scores(setting_, std::move(uses), options_.beta / share);
    if (halves_) agreement.report(setting_, 2, "halves", found);
    if (!halves_)
      found.remarks.emplace_back(
          "with this many walks, it takes --repeats 2 or more to tell the repeatability");
    return found;
  }

 private:
  const Setting& setting_;
  EdgeKpathOptions options_;
  bool halves_;
  Unbiased process_;
};

/// Whole runs, one after another. A unit is a walk.
class RepeatedRuns final : public Measure {
 public:
  RepeatedRuns(const Setting& setting, const EdgeKpathOptions& options)
      : setting_(setting),
        options_(options),
        process_(options.weighted_by_use
                     ? reinforced_process(setting, options, sums)
                     : std::make_unique<Unbiased>(setting, options, sums, false)) {
    const std::uint64_t walks = setting.edges() == 0 ? 0 : options.walks * options.repeats;
    plan = {walks, "runs of walks, in order", walks, "walk",
            options.weighted_by_use ? "each epoch's walks follow the scores of all the earlier ones"
                                    : "each repeat must be whole before its errors are counted"};
    const std::size_t edges = own_edges(setting);
    sums.reals.emplace_back(setting.shape(edges, Spread::common));
    sums.reals.emplace_back(setting.shape(options.repeats > 1 ? edges : 0, Spread::common));
  }

  std::uint64_t run(std::uint64_t unit) override {
    const std::uint64_t start = unit - unit % options_.walks;
    const std::uint64_t done = process_->advance(start, unit - start);
    if (done == options_.walks) {
      const Buffer<double> uses = process_->take_uses();
      for (std::size_t e = 0; e < uses.size(); ++e) {
        sums.reals[0].values[e] += uses[e];
        if (options_.repeats > 1) sums.reals[1].values[e] += uses[e] * uses[e];
      }
    }
    return start + done;
  }

  [[nodiscard]] Scores scores(double /*share*/) const override {
    const auto totals = sums.reals[0].counted();
    const auto runs = static_cast<double>(options_.repeats);
    Scores found = edge_scores(setting_, Buffer<double>(totals), options_.beta / runs);
    if (options_.repeats == 1) {
      found.findings.set("repeatability", "unknown: it takes repeats to tell");
      found.warnings.emplace_back(
          "one WERW run can be mostly chance; it takes --repeats 2 or more to tell its "
          "repeatability");
      return found;
    }
    Buffer<double> errors(totals.size());
    Agreement agreement;
    for (std::size_t e = 0; e < totals.size(); ++e) {
      const double squares = sums.reals[1].values[e];
      errors[e] = options_.beta * standard_error(totals[e], squares, runs);
      agreement.add(totals[e], squares);
    }
    found.edges.push_back({"kpath_stderr", std::move(errors)});
    agreement.report(setting_, runs, "repeats", found);
    return found;
  }

 private:
  const Setting& setting_;
  EdgeKpathOptions options_;
  std::unique_ptr<EdgeProcess> process_;
};

}  // namespace

std::unique_ptr<Measure> edge_kpath(Setting& setting, const EdgeKpathOptions& options) {
  if (options.exact) {
    return enumerate_walks(
        setting, Avoid::edges, options.kappa, [&setting, options](std::span<const double> arcs) {
          return edge_scores(setting, edge_totals(setting, arcs),
                             options.beta * static_cast<double>(options.walks) / setting.nodes());
        });
  }
  const bool single = !options.weighted_by_use && options.repeats == 1;
  setting.require(setting.own_arcs() * (single ? 20 : 40) * (setting.graph.directed ? 3 : 2) / 2 +
                      8 * std::uint64_t{setting.own_nodes()},
                  "the walks and their scores");
  if (!setting.partitioned) setting.world.replicate(setting.graph);
  if (single) return std::make_unique<SingleRun>(setting, options);
  return std::make_unique<RepeatedRuns>(setting, options);
}

}  // namespace betwixt
