// What the measures of shortest paths have in common.
#pragma once

#include "measures/definition.hpp"
#include "paths/select.hpp"

namespace betwixt {

class PathMeasure : public Measure {
 public:
  [[nodiscard]] Worker worker(const WorkerState& state) const override;
  void update_strategy() final;
  [[nodiscard]] Scores scores(double fraction) const final;

 protected:
  /// Collective. Refuses lengths whose sums overflow.
  explicit PathMeasure(const Setup& setup);

  /// Where a worker whose sums are `own` is to add. A measure in rounds has no use for it.
  [[nodiscard]] virtual Accumulators accumulators(Sums& /*own*/) const { return {}; }
  [[nodiscard]] virtual Scores columns(double fraction) const = 0;

  /// Collective. Selects the method and builds its tables. The bytes are as for make_task().
  MemoryNeeds build_solver(std::uint64_t sum_bytes, std::uint64_t score_bytes);
  /// Collective. The same for another graph than swept_, with the same query.
  [[nodiscard]] Selection select_for(const SweptGraph& swept, std::uint64_t sum_bytes,
                                     std::uint64_t score_bytes) const;
  /// Collective over the team. Scores with Work::scale applied, from a `fraction` of the sources.
  [[nodiscard]] Buffer<double> node_column(const Sum<double>& sum, double fraction = 1,
                                           PathEnds ends = {}) const;
  [[nodiscard]] Buffer<double> edge_column(const Sum<double>& sum, double fraction = 1,
                                           PathEnds ends = {}) const;
  /// The bytes for this many columns of scores.
  [[nodiscard]] std::uint64_t column_bytes(std::uint64_t of_nodes, std::uint64_t of_edges) const;

  const HeldGraph& held_;
  const Context& context_;
  const Plan& plan_;
  const Work& work_;
  Query query_;
  SweptGraph swept_;
  /// The first is for swept_. A measure adds any other that it has.
  std::vector<std::unique_ptr<Solver>> solvers_;
  std::string strategy_prefix_;  ///< the measure's own words

 private:
  /// The lengths of the edges, over all ranks.
  struct Lengths {
    double shortest;
    double longest;  ///< within the cutoff
    double total;
  };

  [[nodiscard]] Lengths measure_lengths() const;
  /// From this distance on, two paths tie though they differ by the shortest edge.
  [[nodiscard]] double tie_losing_distance() const { return lengths_.shortest / tie_tolerance; }

  [[nodiscard]] bool ties_matter() const;

  Lengths lengths_;
};

}  // namespace betwixt
