#include "measures/shells.hpp"

#include "graph/depth.hpp"
#include "measures/path_measure.hpp"
#include "paths/source_totals.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class Shells final : public PathMeasure {
 public:
  Shells(std::uint64_t depth, const Setup& setup) : PathMeasure(setup), depth_(depth) {
    for (std::size_t kind = 0; kind < kinds; ++kind) {
      sums.reals.emplace_back(kind < arc_betweenness ? swept_.node_shape()
                              : needs_.edges         ? swept_.arc_shape()
                                                     : Shape());
    }
    sums.period = kinds;
    row_bytes_ = sums.bytes();
  }

  MemoryNeeds build_tables() override {
    // There is room for the rows that there can be, or where that has no bound, that there must be.
    const DepthBounds bounds =
        held_.partitioned ? DepthBounds{1, no_node} : depth_bounds(swept_.graph());
    const bool bounded = !held_.partitioned && !held_.graph.directed;
    const std::uint64_t rows =
        std::min<std::uint64_t>(depth_, bounded ? bounds.at_most : bounds.at_least);
    const std::uint64_t score_bytes = column_bytes(2, needs_.edges ? 2 : 0) + row_bytes_;
    context_.require(bytes_of(rows) + (held_.peers.root() ? score_bytes : 0),
                     worded("{} of {} each (a smaller `L` takes less)", counted(rows, "shell"),
                            show_size(row_bytes_)));
    MemoryNeeds memory = build_sweep_tables(bytes_of(rows), score_bytes);
    // A further worker must not take the memory that the rows still to be found will need.
    memory.growth = bytes_of(std::min<std::uint64_t>(depth_, bounds.at_most) - rows);
    memory.ample += memory.growth;
    return memory;
  }

 private:
  /// The sums of one shell, in their order.
  enum Kind : std::size_t {
    node_betweenness,
    node_stress,
    shell_size,
    arc_betweenness,
    arc_stress,
    kinds
  };

  [[nodiscard]] std::uint64_t bytes_of(std::uint64_t rows) const {
    return static_cast<std::uint64_t>(
        std::min(static_cast<double>(rows) * static_cast<double>(row_bytes_), 0x1p60));
  }

  void add_batch(Sweep& sweep, Sums& own) const override {
    const Dag& dag = sweep.dag();
    grow(dag.level_count() - 1, sweep, own);
    std::vector<Pass> passes;
    for (std::size_t depth = 1; depth < dag.level_count(); ++depth) {
      const auto sum = [&](Kind kind) -> Sum<double>& {
        return own.reals[(depth - 1) * kinds + kind];
      };
      SourceTotals sizes;
      for (const Visit& visit : dag.level(depth)) {
        if (swept_.owns(dag.node(visit.slot)))
          each_lane(visit.lanes, [&](unsigned lane) { ++sizes[lane]; });
      }
      sizes.credit(sweep, sum(shell_size));
      passes.push_back({Seed::pair, depth, needs_.endpoints, sum(node_betweenness).values.data(),
                        sum(arc_betweenness).values.data()});
      passes.push_back({Seed::path, depth, needs_.endpoints, sum(node_stress).values.data(),
                        sum(arc_stress).values.data()});
    }
    sweep.accumulate(passes);
  }

  void grow(std::size_t rows, Sweep& sweep, Sums& own) const {
    if (rows * kinds <= own.reals.size()) return;
    sweep.team().together([&] {
      if (bytes_of(rows) <= sweep.sum_bytes() || sweep.make_room_for_sums(bytes_of(rows))) return;
      refuse("too little memory for {} of {} each (a smaller `L` takes less). {}",
             counted(rows, "shell"), show_size(row_bytes_), context_.memory.advice);
    });
    own.grow_reals(rows * kinds);
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    const auto sizes = sums.reals[shell_size].counted();
    const bool any_pair = held_.team.any(
        std::any_of(sizes.begin(), sizes.end(), [](double size) { return size > 0; }));
    const std::size_t rows = any_pair ? sums.reals.size() / kinds : 0;
    const auto convert = [this, fraction](const Sum<double>& sum, Kind kind) {
      const double scale = kind == shell_size ? 1 : pair_scale(held_, false, false);
      return kind < arc_betweenness ? swept_.node_scores(sum, scale, fraction)
                                    : swept_.edge_scores(sum, scale, fraction);
    };
    Scores found;
    for (const Kind kind :
         {node_betweenness, node_stress, shell_size, arc_betweenness, arc_stress}) {
      const bool on_nodes = kind < arc_betweenness;
      if (!on_nodes && !needs_.edges) break;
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
    if (rows < depth_) {
      found.remarks.push_back(fmt::format(
          "no shortest path is longer than {}, so the shells are complete", counted(rows, "hop")));
    }
    return found;
  }

  std::uint64_t depth_;
  std::uint64_t row_bytes_ = 0;
};

}  // namespace

void check(const ShellsOptions& options, const GraphKind& kind) {
  if (kind.weighted)
    refuse("shells counts hops and takes no weights; betweenness `cutoff` K limits weighted paths");
  if (!options.L) refuse("`L` is required; it must be a whole number of at least 1");
}

Work work_of(const ShellsOptions& options, const HeldGraph& /*held*/, const Context& /*context*/) {
  return {.needs = Needs{.cutoff = static_cast<double>(options.L.value()),
                         .edges = options.edges,
                         .endpoints = options.endpoints,
                         .stress = true,
                         .distances = true}};
}

std::unique_ptr<Measure> make_measure(const ShellsOptions& options, const Setup& setup) {
  return std::make_unique<Shells>(options.L.value(), setup);
}

}  // namespace betwixt
