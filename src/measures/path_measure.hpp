// The base class of the measures that are based on shortest paths.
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

  /// Tells the solver where to add in a worker's sums `own`. Measures in rounds do not use it.
  [[nodiscard]] virtual Accumulators accumulators(Sums& /*own*/) const { return {}; }
  [[nodiscard]] virtual Scores columns(double fraction) const = 0;

  /// Collective. Selects the method and builds its tables. The bytes are as for make_task().
  MemoryNeeds build_solver(std::uint64_t sum_bytes, std::uint64_t score_bytes);
  /// Collective. Selects a method for any graph `swept`, with this measure's query.
  [[nodiscard]] Selection select_for(const SweptGraph& swept, std::uint64_t sum_bytes,
                                     std::uint64_t score_bytes) const;
  /// Collective over the team. Scores with Work::scale applied, from a `fraction` of the sources.
  [[nodiscard]] Buffer<double> node_column(const Sum<double>& sum, double fraction = 1,
                                           PathEnds ends = {}) const;
  [[nodiscard]] Buffer<double> edge_column(const Sum<double>& sum, double fraction = 1,
                                           PathEnds ends = {}) const;

  using RoundTrip = SweptGraph::RoundTrip;
  /// Takes amount(round trip) off the scores of the zones whose round trip is longer than `inner`
  /// and within `outer`. See engine/zone_split.hpp.
  void subtract_round_trips(std::span<double> scores,
                            const std::function<double(const RoundTrip&)>& amount, double inner = 0,
                            double outer = no_cutoff) const;
  /// The same for betweenness or stress with this `scale`, in which only end points gain from them.
  void subtract_round_trip_ends(std::span<double> scores, double scale, double inner = 0,
                                double outer = no_cutoff) const;

  [[nodiscard]] std::uint64_t column_bytes(std::uint64_t of_nodes, std::uint64_t of_edges) const;

  const HeldGraph& held_;
  const Context& context_;
  const Plan& plan_;
  const Work& work_;
  Query query_;
  SweptGraph swept_;
  /// solvers_[0] is for swept_. A measure may append solvers for other graphs.
  std::vector<std::unique_ptr<Solver>> solvers_;
  std::string strategy_prefix_;  ///< put in front of `strategy`

 private:
  /// The lengths of the edges, over all ranks.
  struct Lengths {
    double shortest;
    double longest;  ///< within the cutoff
    double total;
  };

  [[nodiscard]] Lengths measure_lengths() const;
  /// At this distance or more, two paths can tie although they differ by the shortest edge.
  [[nodiscard]] double tie_losing_distance() const { return lengths_.shortest / tie_tolerance; }

  [[nodiscard]] bool ties_matter() const;

  Lengths lengths_;
};

}  // namespace betwixt
