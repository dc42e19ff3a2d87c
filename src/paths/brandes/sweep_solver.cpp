#include "paths/brandes/sweep_solver.hpp"

#include "paths/brandes/distance_sums.hpp"
#include "paths/brandes/range_sums.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

bool reaches(const Sweep& sweep, double limit) {
  const Dag& dag = sweep.dag();
  bool found = false;
  for (std::size_t i = 0; i < dag.reached.size(); ++i) {
    const std::size_t first = (dag.compact ? i : dag.reached[i]) * sweep.width();
    for (const double distance : std::span(dag.distances).subspan(first, sweep.width()))
      found |= distance >= limit && distance != no_cutoff;
  }
  return found;
}

class SweepSolver final : public Solver {
 public:
  explicit SweepSolver(SweepSetup setup) : setup_(std::move(setup)) {
    words = setup_.words;
    for (const double radius : setup_.task.query.radii_from_zero())
      limits_.push_back(last_length_within(radius));
  }

  [[nodiscard]] MemoryNeeds memory_needs() const override {
    const SweepMemory memory = setup_.memory();
    const bool whole = setup_.scope.cutoff == no_cutoff;
    // How much of the graph lies within a cutoff shows only in the search. But some searches have a
    // row for every node, and any needs room for a small ball.
    const std::uint64_t for_ball =
        (setup_.rows_for_all_nodes ? setup_.scope.graph.nodes() * memory.row_bytes(min_width) : 0) +
        mebibyte;
    std::uint64_t least = std::min(memory.batch_bytes(min_width), whole ? UINT64_MAX : for_ball);
    // Rows of less than a cache line waste so much that one worker with whole lines is faster.
    std::uint64_t ample =
        std::min(memory.batch_bytes(whole && setup_.fixed_width == 0 ? line_lanes : min_width),
                 setup_.can_be_lean(UINT64_MAX) ? memory.lean_bytes(line_lanes) : UINT64_MAX);
    if (setup_.starts_lean) {
      least = memory.lean_bytes(min_width);
      ample = memory.lean_bytes(line_lanes);
    }
    MemoryNeeds needs = setup_.task.needs(setup_.extra.each + least, setup_.extra.each + ample);
    needs.can_share = true;
    return needs;
  }

  [[nodiscard]] Worker worker(const WorkerState& state) const override {
    return [this, own = state.sums, sweep = std::make_shared<Sweep>(setup_, state)](
               IndexRange sources, const Accumulators& sums) {
      const Query& query = setup_.task.query;
      sweep->run(sources.first, sources.end, [&](std::uint64_t first) {
        if (sweep->is_lean() && !setup_.starts_lean) used_fallback = true;
        if (query.watched_distance != no_cutoff && !own->saw_lost_edge)
          own->saw_lost_edge = reaches(*sweep, query.watched_distance);
        if (query.reads_dags) return sums.each_batch(*sweep, first);
        if (query.distances_only)
          return add_distances(sweep->batch(), query.decay, limits_, sums.distances);
        if (query.bands.count != 0) return add_bands(*sweep, query.bands, sums);
        if (query.source_totals) add_source_totals(*sweep, setup_.task.swept, sums.totals);
        sweep->accumulate(sums.passes);
      });
    };
  }

 private:
  SweepSetup setup_;
  std::vector<double> limits_;  ///< for add_distances()
};

}  // namespace

std::unique_ptr<Solver> sweep_solver(SweepSetup setup) {
  return std::make_unique<SweepSolver>(std::move(setup));
}

}  // namespace betwixt
