#include <bit>

#include "paths/brandes/plain_search.hpp"
#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/dissection/cost.hpp"
#include "paths/methods/dissection/dependencies.hpp"
#include "paths/methods/dissection/distances.hpp"
#include "paths/methods/list.hpp"
#include "paths/methods/shortcut_tables.hpp"
#include "paths/methods/single_source/setup.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

class DissectionSolver final : public Solver {
 public:
  explicit DissectionSolver(const PathTask& task)
      : task_(task),
        kind_(task.query.distances_only
                  ? dissection_of_distances(task.context.simd)
                  : dissection_of_dependencies(task.query.stress, task.context.simd)),
        sweep_(sweep_solver(single_source_setup(task))) {
    words = {.search = "dissection", .fallback = sweep_->words.search};
    build_shortcut_tables(task, [&](std::uint64_t bytes) -> BuiltTables {
      switch (tables_.build(task.swept.graph(), task.query, bytes)) {
        case Obstacle::none:
          return {"", least_bytes()};
        case Obstacle::memory:
          return {no_memory_for_tables};
        case Obstacle::lengths:
          return {"the shortest edge is too short beside the longest paths"};
        default:
          return {"there are too many shortest paths to count"};
      }
    });
    task.context.replicate(tables_);
  }

  MemoryNeeds memory_needs() const override { return task_.needs(least_bytes(), bytes_for(512)); }

  Worker worker(const WorkerState& state) const override {
    return [this, state, dissection = std::shared_ptr<Dissection>()](
               IndexRange range, const Accumulators& sums) mutable {
      const std::span<const Node> sources = task_.swept.prepared().sources;
      watch_distances(sources[range.first], *state.sums);
      while (!range.empty()) {
        if (!dissection)
          dissection = kind_.make(tables_, task_, left_of(state.memory, task_.resources.fixed));
        const Dissection::Batch done =
            dissection->run(sources.subspan(range.first, range.size()), sums);
        const IndexRange batch = range.take(done.sources);
        if (!done.failed_band) continue;
        // The counts of paths overflowed. The sweep has numbers for any count, and needs the
        // memory.
        dissection.reset();
        used_fallback = true;
        Accumulators rest = sums;
        rest.first_band = *done.failed_band;
        sweep_->worker(state)(batch, rest);
      }
    };
  }

 private:
  std::uint64_t bytes_for(std::size_t sources) const {
    return kind_.scratch_bytes(tables_, task_.query, sources);
  }
  /// A worker needs room for a dissection, or for the sweep that stands in if counts overflow.
  std::uint64_t least_bytes() const {
    if (task_.query.distances_only) return bytes_for(tile_lanes);
    const SweepMemory sweep(task_.swept, task_.swept.graph(), task_.query);
    return std::max(bytes_for(tile_lanes), sweep.batch_bytes(min_width));
  }

  /// The dissection keeps no distances, so one source stands for its unit.
  void watch_distances(Node source, Sums& own) const {
    if (own.saw_lost_edge || task_.query.watched_distance == no_cutoff) return;
    PlainSearch search(task_.swept.graph());
    search.run(source, task_.query.cutoff);
    const Node farthest = search.reached[search.reached.size() - 1];
    own.saw_lost_edge = search.distances[farthest] >= task_.query.watched_distance;
  }

  PathTask task_;
  DissectionKind kind_;
  std::unique_ptr<Solver> sweep_;
  DissectionTables tables_;
};

class DissectionMethod final : public Method {
  std::string_view name() const override { return "dissection"; }

  std::string_view why_not(const Query& query, const Profile& profile) const override {
    return query.can_merge_sources() ? why_no_hierarchy(profile) : "takes no trips and no pivots";
  }

  double cost(const Query& query, const Profile& profile) const override {
    return dissection_cost(query, profile);
  }

  bool takes_bands_singly() const override { return true; }
  bool needs_dissection_order() const override { return true; }
  /// The more sources a unit has, the more of them merge, but the fewer workers have work.
  std::uint64_t sources_per_unit(std::uint64_t sources) const override {
    return std::clamp<std::uint64_t>(std::bit_floor(sources / 32), 256, 4096);
  }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    return std::make_unique<DissectionSolver>(task);
  }
};

}  // namespace

const Method& methods::dissection() {
  static const DissectionMethod method;
  return method;
}

}  // namespace betwixt
