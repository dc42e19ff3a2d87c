// The search runs against the requested direction, so each node sums its distances from the sources
// that reach it. This needs no totals per lane, and any subset of sources is a sample for all
// nodes.
#include "measures/closeness.hpp"

#include <cmath>

#include "measures/path_measure.hpp"

namespace betwixt {
namespace {

class Closeness final : public PathMeasure {
 public:
  explicit Closeness(const Setup& setup) : PathMeasure(setup) {
    estimable = query_.cutoff == no_cutoff;
    for (std::size_t kind = 0; kind < kinds; ++kind) sums.reals.emplace_back(swept_.node_shape());
  }

  MemoryNeeds build_tables() override { return build_solver(sums.bytes(), column_bytes(kinds, 0)); }

 private:
  enum Kind : std::size_t { reach, far, harmonic, kinds };

  [[nodiscard]] Accumulators accumulators(Sums& own) const override {
    return {.distances = {own.reals[reach].values.data(), own.reals[far].values.data(),
                          own.reals[harmonic].values.data()}};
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
