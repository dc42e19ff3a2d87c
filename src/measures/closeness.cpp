// The search runs against the requested direction, so each node sums its distances from the sources
// that reach it. This needs no totals per lane, and any subset of sources is a sample for all
// nodes.
#include "measures/closeness.hpp"

#include <cmath>

#include "measures/path_measure.hpp"
#include "measures/weighing.hpp"

namespace betwixt {
namespace {

class Closeness final : public PathMeasure {
 public:
  explicit Closeness(const Setup& setup)
      : PathMeasure(setup),
        has_weights_(work_.scale.target_unit > 0),
        bands_(std::max<std::size_t>(query_.bands.count, 1)),
        kinds_(harmonic + 1 + (has_weights_ ? 1 : 0) + (query_.decay.applies() ? 1 : 0)) {
    // Within a radius, a node's scores come from the few units that are near it.
    estimable = query_.cutoff == no_cutoff && bands_ == 1 && !query_.decay.applies();
    for (std::size_t i = 0; i < bands_ * kinds_; ++i) sums.reals.emplace_back(swept_.node_shape());
  }

  MemoryNeeds build_tables() override {
    const std::size_t columns =
        is_plain() ? kinds_ + 2 : (query_.bands.count + 1) * (kinds_ + 2) + 2;
    return build_solver(sums.bytes(), column_bytes(columns, 0));
  }

 private:
  /// Indices of the sums of one band. `weight` exists only if the nodes have weights. With a decay,
  /// the last sum is that of gravity.
  enum Kind : std::size_t { reach, far, harmonic, weight };

  [[nodiscard]] bool is_plain() const { return kinds_ == harmonic + 1 && query_.bands.count == 0; }

  [[nodiscard]] Accumulators accumulators(Sums& own) const override {
    Accumulators found;
    for (std::size_t band = 0; band < bands_; ++band) {
      const auto sum = [&](std::size_t kind) {
        return own.reals[band * kinds_ + kind].values.data();
      };
      found.distances.push_back({sum(reach), sum(far), sum(harmonic),
                                 has_weights_ ? sum(weight) : nullptr,
                                 query_.decay.applies() ? sum(kinds_ - 1) : nullptr});
    }
    return found;
  }

  /// What a round trip has added to one kind of sum.
  [[nodiscard]] double term_of(std::size_t kind, const RoundTrip& trip) const {
    const double x = trip.mass.sources;
    if (kind == reach) return 1;
    if (kind == far) return x * trip.length;
    if (kind == harmonic) return x / trip.length;
    return kind == weight && has_weights_ ? x : x * query_.decay.at(trip.length);
  }

  /// The scores within the outer radius of the band `last`.
  [[nodiscard]] std::vector<Column> columns_within(std::size_t last, double fraction) const {
    const auto total = [&](std::size_t kind) {
      Buffer<double> column = swept_.node_scores(sums.reals[kind], 1, fraction);
      for (std::size_t band = 1; band <= last; ++band) {
        const Buffer<double> more =
            swept_.node_scores(sums.reals[band * kinds_ + kind], 1, fraction);
        for (std::size_t v = 0; v < column.size(); ++v) column[v] += more[v];
      }
      subtract_round_trips(
          column, [&](const RoundTrip& trip) { return term_of(kind, trip); }, 0,
          query_.bands.count == 0 ? no_cutoff : query_.bands.outer(last));
      return column;
    };
    Buffer<double> weights = total(has_weights_ ? weight : reach);
    Buffer<double> farness = total(far);
    std::vector<Column> found;
    found.push_back({"closeness", closeness_from(weights, farness, held_, work_.scale.divisors)});
    found.push_back({"harmonic", total(harmonic)});
    found.push_back({"reach", total(reach)});
    if (is_plain()) return found;
    found.push_back({"farness", Buffer<double>(std::span<const double>(farness))});
    if (has_weights_) {
      for (std::size_t v = 0; v < farness.size(); ++v)
        farness[v] = weights[v] > 0 ? farness[v] / weights[v] : 0;
      found.push_back({"weight", std::move(weights)});
      found.push_back({"mean_distance", std::move(farness)});
    }
    if (query_.decay.applies()) found.push_back({"gravity", total(kinds_ - 1)});
    return found;
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    Scores found{.nodes = columns_within(bands_ - 1, fraction), .radii = query_.bands.radii};
    for (std::size_t band = 0; band < found.radii.size(); ++band) {
      for (Column& column : columns_within(band, fraction))
        found.nodes.push_back(
            {name_within(column.name, found.radii[band]), std::move(column.values)});
    }
    return found;
  }

  bool has_weights_;
  std::size_t bands_;
  std::size_t kinds_;
};

/// On the root. The nodes that are reached are the sources of the search.
void weigh_destinations(const NodeWeights& weights, Work& work) {
  const double largest = weights.empty() ? 0 : std::ranges::max(weights);
  if (largest > 0) {
    require_moderate(largest, "the largest weight of a node");
  } else {
    work.warning = "the weights of all nodes are 0, so every score but the reach is 0";
  }
  work.weights.ends.sources = Buffer<double>(std::span(weights));
  work.scale.divisors =
      sums_of_others(static_cast<Node>(weights.size()), [&](Node v) { return weights[v]; });
  work.scale.target_unit = 1;
}

}  // namespace

Buffer<double> closeness_from(std::span<const double> weight, std::span<const double> far,
                              const HeldGraph& held, std::span<const double> others) {
  Buffer<double> values(weight.size());
  bool finite = true;
  for (std::size_t v = 0; v < weight.size(); ++v) {
    const double all = others.empty() ? held.nodes() - 1 : others[held.first_node() + v];
    if (weight[v] > 0) values[v] = weight[v] / far[v] * weight[v] / all;
    finite &= std::isfinite(values[v]);
  }
  if (held.team.any(!finite)) refuse_overflow(false);
  return values;
}

void check(const ClosenessOptions& options, const GraphKind& /*kind*/) {
  if (options.radii && options.cutoff != no_cutoff)
    refuse("`cutoff` and `radii` cannot be used together; the last of the radii is the cutoff");
  if (options.decay) parse_exponential_decay(*options.decay);
}

ClosenessOptions resolve(ClosenessOptions options, const GraphFacts& facts, const Notes& notes) {
  note_hops(facts.weighted, options.radii.has_value(), options.decay.has_value(), notes);
  if (options.decay) options.decay = show_decay(parse_decay(*options.decay));
  return options;
}

Work work_of(const ClosenessOptions& options, const HeldGraph& held, const Context& context) {
  const std::vector<double> radii = options.radii.value_or(std::vector<double>());
  Work work{.query = Query{.cutoff = radii.empty() ? options.cutoff : radii.back(),
                           .reverse = options.direction == "out",
                           .decay = options.decay ? parse_decay(*options.decay) : Decay(),
                           .bands = {radii, radii.size()},
                           .distances = true,
                           .distances_only = true}};
  const Communicator& world = context.world;
  if (!world.any(options.node_weights.has_value())) return work;
  world.on_root([&] { weigh_destinations(options.node_weights.value(), work); });
  world.broadcast(work.warning);
  world.broadcast(work.scale.target_unit);
  // Ranks other than the root make scores only in the partitioned layout.
  if (held.partitioned) context.replicate(work.scale);
  // Even a node of weight 0 adds to the reach of others.
  work.sources = every_node(held);
  return work;
}

std::unique_ptr<Measure> make_measure(const ClosenessOptions& /*options*/, const Setup& setup) {
  return std::make_unique<Closeness>(setup);
}

}  // namespace betwixt
