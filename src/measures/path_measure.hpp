// What the measures that sweep have in common.
#pragma once

#include <optional>

#include "measures/definition.hpp"
#include "paths/brandes/sweep.hpp"

namespace betwixt {

class PathMeasure : public Measure {
 public:
  [[nodiscard]] Worker worker(const WorkerState& worker_state) const override;
  [[nodiscard]] Scores scores(double fraction) const final;

 protected:
  /// Collective. Refuses lengths whose sums overflow.
  explicit PathMeasure(const Setup& setup);

  /// Adds to a worker's sums what the batch in its sweep gives. A measure in rounds has no use for
  /// it.
  virtual void add_batch(Sweep& /*sweep*/, Sums& /*own*/) const {}
  [[nodiscard]] virtual Scores columns(double fraction) const = 0;

  /// Collective. As for SweepTables.
  MemoryNeeds build_sweep_tables(std::uint64_t sum_bytes, std::uint64_t score_bytes);
  [[nodiscard]] const SweepTables& tables() const { return tables_.value(); }
  /// Collective over the team. Scores by the work's scale, from a `fraction` of the sources.
  [[nodiscard]] Buffer<double> node_column(const Sum<double>& sum, double fraction = 1,
                                           PathEnds ends = {}) const;
  [[nodiscard]] Buffer<double> edge_column(const Sum<double>& sum, double fraction = 1,
                                           PathEnds ends = {}) const;
  /// The bytes for so many columns of scores.
  [[nodiscard]] std::uint64_t column_bytes(std::uint64_t of_nodes, std::uint64_t of_edges) const;
  /// Notes in `own` if the batch has a path so long that a whole edge is lost in a tie with it.
  void watch_distances(const Sweep& sweep, Sums& own) const;

  /// The same for the paths from one source of a unit that is not swept.
  void watch_distances(Node source, Sums& own) const;

  const HeldGraph& held_;
  const Context& context_;
  const Plan& plan_;
  const Work& work_;
  Query query_;
  SweptGraph swept_;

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
  /// Whether a path can be that long, where it matters.
  [[nodiscard]] bool may_lose_edge_in_tie() const;

  Lengths lengths_;
  std::optional<SweepTables> tables_;
};

}  // namespace betwixt
