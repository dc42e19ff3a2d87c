// The search runs against the direction, so a node's sums are over the sources that come to it.
// They then need no total for each lane, and any part of the sources is a sample for every node.
#include "measures/closeness.hpp"

#include <cmath>

#include "measures/path_measure.hpp"
#include "paths/methods/wide_bfs/search.hpp"

namespace betwixt {
namespace {

class Closeness final : public PathMeasure {
 public:
  explicit Closeness(const Setup& setup) : PathMeasure(setup) {
    estimable = query_.cutoff == no_cutoff;
    for (std::size_t kind = 0; kind < kinds; ++kind) sums.reals.emplace_back(swept_.node_shape());
  }

  MemoryNeeds build_tables() override {
    return build_sweep_tables(sums.bytes(), column_bytes(kinds, 0));
  }

  [[nodiscard]] Worker worker(const WorkerState& worker_state) const override {
    if (tables().strategy().search != SearchKind::wide) return PathMeasure::worker(worker_state);
    SearchScope scope = tables().scope();
    const auto halo = swept_.halo() != nullptr
                          ? std::make_shared<Halo>(*swept_.halo(), worker_state.team)
                          : nullptr;
    scope.halo = halo.get();
    return piece_by_piece([this, halo, own = worker_state.sums,
                           search = std::make_shared<WideSearch>(scope)](IndexRange items) {
      std::vector<Node> sources;
      for (std::uint64_t i = items.first; i < items.end; ++i) sources.push_back(swept_.source(i));
      search->run(sources, totals_in(*own));
    });
  }

 private:
  enum Kind : std::size_t { reach, far, harmonic, kinds };

  static DistanceSums totals_in(Sums& sums) {
    return {sums.reals[reach].values.data(), sums.reals[far].values.data(),
            sums.reals[harmonic].values.data()};
  }

  void add_batch(Sweep& sweep, Sums& own) const override {
    add_distances(sweep.dag(), sweep.width(), totals_in(own), context_.simd);
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    const auto column = [&](Kind kind) {
      return swept_.node_scores(sums.reals[kind], 1, fraction);
    };
    Buffer<double> reached = column(reach);
    Scores found;
    found.nodes.push_back({"closeness", closeness_from(reached, column(far), held_)});
    found.nodes.push_back({"harmonic", column(harmonic)});
    found.nodes.push_back({"reach", std::move(reached)});
    return found;
  }
};

}  // namespace

Buffer<double> closeness_from(std::span<const double> reach, std::span<const double> far,
                              const HeldGraph& held) {
  Buffer<double> values(reach.size());
  bool finite = true;
  for (std::size_t v = 0; v < reach.size(); ++v) {
    if (reach[v] > 0) values[v] = reach[v] / far[v] * reach[v] / (held.nodes() - 1);
    finite &= std::isfinite(values[v]);
  }
  if (held.team.any(!finite)) refuse_overflow(false);
  return values;
}

Work work_of(const ClosenessOptions& options, const HeldGraph& /*held*/,
             const Context& /*context*/) {
  return {.query = Query{.cutoff = options.cutoff,
                         .reverse = options.direction == "out",
                         .distances = true,
                         .distances_only = true}};
}

std::unique_ptr<Measure> make_measure(const ClosenessOptions& /*options*/, const Setup& setup) {
  return std::make_unique<Closeness>(setup);
}

}  // namespace betwixt
