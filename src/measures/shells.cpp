// One search gives every length: each shell is a backward pass that seeds only its own depth.
// Ercsey-Ravasz and Toroczkai, "Centrality scaling in large networks" (2010).
#include "graph/depth.hpp"
#include "measures/betweenness.hpp"
#include "paths/range_limited.hpp"
#include "paths/source_totals.hpp"
#include "support/memory.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The sums of one shell, in their order.
enum Kind : std::size_t {
  node_betweenness,
  node_stress,
  shell_size,
  arc_betweenness,
  arc_stress,
  kinds
};

class Shells final : public Measure {
 public:
  Shells(const Setting& setting, const ShellOptions& options)
      : setting_(setting),
        options_(options),
        space_(setting, {}),
        row_bytes_(sizeof(double) * (3 * std::uint64_t{space_.graph().nodes()} +
                                     (options.edges ? 2 * space_.graph().arcs() : 0))),
        rows_afforded_(expected_rows()),
        sweep_(setting, space_,
               {.cutoff = static_cast<double>(options.depth),
                .edges = options.edges,
                .other_bytes = rows_afforded_ * row_bytes_ + scoring_bytes()}) {
    plan = space_.plan();
    for (std::size_t kind = 0; kind < kinds; ++kind) {
      sums.reals.emplace_back(kind < arc_betweenness ? space_.node_shape()
                              : options.edges        ? space_.arc_shape()
                                                     : Shape());
    }
    sums.period = kinds;
  }

  std::uint64_t run(std::uint64_t unit) override {
    sweep_.run(
        space_.unit_begin(unit), space_.unit_begin(unit + 1),
        [&](std::uint64_t first, unsigned count) {
          const Dag& dag = sweep_.dag();
          grow(dag.level_count() - 1);
          std::vector<Pass> passes;
          for (std::size_t depth = 1; depth < dag.level_count(); ++depth) {
            const auto sum = [&](Kind kind) -> Sum<double>& {
              return sums.reals[(depth - 1) * kinds + kind];
            };
            SourceTally sizes;
            for (const Visit& visit : dag.level(depth)) {
              if (space_.owns(dag.node(visit.slot)))
                each_lane(visit.lanes, [&](unsigned lane) { ++sizes[lane]; });
            }
            sizes.credit(space_, first, count, sum(shell_size));
            passes.push_back({Seed::share, depth, options_.endpoints,
                              sum(node_betweenness).values.data(),
                              sum(arc_betweenness).values.data()});
            passes.push_back({Seed::count, depth, options_.endpoints,
                              sum(node_stress).values.data(), sum(arc_stress).values.data()});
          }
          sweep_.accumulate(passes);
        });
    return unit + 1;
  }

  [[nodiscard]] Scores scores(double share) const override {
    const auto sizes = sums.reals[shell_size].counted();
    const bool any_pair = setting_.team().any(
        std::any_of(sizes.begin(), sizes.end(), [](double size) { return size > 0; }));
    const std::size_t rows = any_pair ? sums.reals.size() / kinds : 0;
    const auto convert = [this, share](const Sum<double>& sum, Kind kind) {
      const double scale = kind == shell_size ? 1 : pair_scale(setting_, false, false);
      return kind < arc_betweenness ? space_.node_scores(sum, scale, share)
                                    : space_.edge_scores(sum, scale, share);
    };
    Scores found;
    for (const Kind kind :
         {node_betweenness, node_stress, shell_size, arc_betweenness, arc_stress}) {
      const bool on_nodes = kind < arc_betweenness;
      if (!on_nodes && !options_.edges) break;
      const std::string name = kind == shell_size            ? "size"
                               : kind % arc_betweenness == 0 ? "betweenness"
                                                             : "stress";
      (on_nodes ? found.node_shells : found.edge_shells)
          .push_back({name, rows, [this, convert, kind](std::size_t row) {
                        return convert(sums.reals[row * kinds + kind], kind);
                      }});
      if (kind == shell_size) continue;
      Sum<double> total(sums.reals[kind].shape);
      for (std::size_t row = 0; row < rows; ++row) {
        const Buffer<double>& values = sums.reals[row * kinds + kind].values;
        for (std::size_t i = 0; i < values.size(); ++i) total.values[i] += values[i];
      }
      (on_nodes ? found.nodes : found.edges).push_back({name, convert(total, kind)});
    }
    found.findings.set("shells", rows);
    if (rows < options_.depth) {
      found.remarks.push_back(fmt::format(
          "no shortest path is longer than {}, so the shells are complete", counted(rows, "hop")));
    }
    return found;
  }

 private:
  [[nodiscard]] std::uint64_t scoring_bytes() const {
    return space_.bytes_for(2, options_.edges ? 2 : 0);
  }

  /// The rows that there can be, or where that has no bound, those that there must be.
  [[nodiscard]] std::uint64_t expected_rows() const {
    std::uint64_t rows = 1;
    if (!setting_.partitioned) {
      const DepthBounds bounds = depth_bounds(space_.graph());
      rows = std::min<std::uint64_t>(options_.depth,
                                     setting_.graph.directed ? bounds.at_least : bounds.at_most);
    }
    const double bytes = static_cast<double>(rows) * static_cast<double>(row_bytes_);
    setting_.require(static_cast<std::uint64_t>(std::min(bytes, 0x1p62)) + scoring_bytes(),
                     fmt::format("{} of {} each (a smaller -L takes less)", counted(rows, "shell"),
                                 show_size(row_bytes_)));
    return rows;
  }

  void grow(std::size_t rows) {
    if (rows > rows_afforded_) {
      setting_.team().together([&] {
        if (sweep_.yield((rows - rows_afforded_) * row_bytes_)) return;
        refuse(
            "too little memory for {} of {} each, with {} for a rank (a smaller -L takes less). {}",
            counted(rows, "shell"), show_size(row_bytes_), show_size(setting_.memory),
            setting_.memory_advice());
      });
      rows_afforded_ = rows;
    }
    sums.grow_reals(rows * kinds);
  }

  const Setting& setting_;
  ShellOptions options_;
  Space space_;
  std::uint64_t row_bytes_;
  std::uint64_t rows_afforded_;
  Sweep sweep_;
};

}  // namespace

std::unique_ptr<Measure> shells(const Setting& setting, const ShellOptions& options) {
  return std::make_unique<Shells>(setting, options);
}

}  // namespace betwixt
