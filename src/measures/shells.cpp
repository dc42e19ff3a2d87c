#include "measures/shells.hpp"

#include "graph/depth.hpp"
#include "measures/path_measure.hpp"
#include "measures/weighing.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class Shells final : public PathMeasure {
 public:
  Shells(const ShellsOptions& options, const Setup& setup)
      : PathMeasure(setup),
        radii_(options.radii.value_or(std::vector<double>())),
        most_rows_(options.L.value_or(radii_.size())),
        kinds_(work_.scale.target_unit > 0 ? shell_weight + 1 : shell_weight) {
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      sums.reals.emplace_back(on_nodes(kind) ? swept_.node_shape()
                              : query_.edges ? swept_.arc_shape()
                                             : Shape());
    }
    sums.period = kinds_;
    row_bytes_ = sums.bytes();
  }

  MemoryNeeds build_tables() override {
    const auto [rows, at_most] = rows_to_expect();
    const std::uint64_t columns = 2 * (1 + radii_.size());
    const std::uint64_t score_bytes =
        column_bytes(columns + 2 * radii_.size(), query_.edges ? columns : 0) + row_bytes_;
    context_.require(bytes_of(rows) + (held_.peers.root() ? score_bytes : 0), in_words(rows));
    MemoryNeeds memory = build_solver(bytes_of(rows), score_bytes);
    // Set aside memory for shells that may yet be found, so that extra workers do not take it.
    memory.growth = bytes_of(at_most - rows);
    memory.ample += memory.growth;
    return memory;
  }

 private:
  /// Indices of the sums of one shell. `shell_weight` exists only if targets have weights.
  enum Kind : std::size_t {
    node_betweenness,
    node_stress,
    shell_size,
    arc_betweenness,
    arc_stress,
    shell_weight
  };
  static constexpr std::array names = {"betweenness", "stress", "size",
                                       "betweenness", "stress", "weight"};
  static bool on_nodes(std::size_t kind) { return kind != arc_betweenness && kind != arc_stress; }
  /// Whether a node's sum comes only from its own search, not from the paths of all sources.
  static bool of_a_source(Kind kind) { return kind == shell_size || kind == shell_weight; }

  /// The number of rows to plan for, and an upper bound. The first is a lower bound if the graph is
  /// directed or partitioned, because the upper bound is then too loose.
  [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> rows_to_expect() const {
    if (!radii_.empty()) return {most_rows_, most_rows_};
    const DepthBounds bounds =
        held_.partitioned ? DepthBounds{1, no_node} : depth_bounds(swept_.graph());
    const bool bounded = !held_.partitioned && !held_.graph.directed_or_zoned();
    return {std::min<std::uint64_t>(most_rows_, bounded ? bounds.at_most : bounds.at_least),
            std::min<std::uint64_t>(most_rows_, bounds.at_most)};
  }

  [[nodiscard]] std::string in_words(std::uint64_t rows) const {
    return worded("{} of {} each ({} less)", counted(rows, "shell"), show_size(row_bytes_),
                  radii_.empty() ? worded("a smaller `L` takes") : worded("fewer `radii` take"));
  }

  [[nodiscard]] std::uint64_t bytes_of(std::uint64_t rows) const {
    return static_cast<std::uint64_t>(
        std::min(static_cast<double>(rows) * static_cast<double>(row_bytes_), 0x1p60));
  }

  [[nodiscard]] Accumulators accumulators(Sums& own) const override {
    return {.of_band = [this, &own](std::size_t row) { return sums_of_row(row, own); },
            .add_bands =
                [this, &own](std::size_t rows, const MakeRoom& make_room) {
                  if (rows * kinds_ <= own.reals.size()) return;
                  if (!make_room(bytes_of(rows)))
                    refuse("too little memory for {}. {}", in_words(rows), context_.memory.advice);
                  own.grow_reals(rows * kinds_);
                }};
  }

  [[nodiscard]] Accumulators sums_of_row(std::size_t row, Sums& own) const {
    const auto sum = [&](Kind kind) {
      return kind < kinds_ ? own.reals[row * kinds_ + kind].values.data() : nullptr;
    };
    return {.passes = {{TargetTerm::pair, 0, query_.endpoints, sum(node_betweenness),
                        sum(arc_betweenness)},
                       {TargetTerm::path, 0, query_.endpoints, sum(node_stress), sum(arc_stress)}},
            .totals = {.sizes = sum(shell_size), .weights = sum(shell_weight)}};
  }

  /// `sum` is the total of the shells in `rows`.
  [[nodiscard]] Buffer<double> scores_of(const Sum<double>& sum, Kind kind, IndexRange rows,
                                         double fraction) const {
    if (!on_nodes(kind)) return edge_column(sum, fraction);
    const double inner = query_.bands.inner(rows.first);
    const double outer = query_.bands.inner(rows.end);
    if (!of_a_source(kind)) {
      Buffer<double> scores = node_column(sum, fraction);
      subtract_round_trip_ends(scores, work_.scale.of_nodes, inner, outer);
      return scores;
    }
    const double unit = kind == shell_size ? 1 : work_.scale.target_unit;
    Buffer<double> scores = swept_.node_scores(sum, unit, fraction);
    subtract_round_trips(
        scores,
        [&](const RoundTrip& trip) { return kind == shell_size ? 1 : unit * trip.mass.targets; },
        inner, outer);
    return scores;
  }

  [[nodiscard]] std::size_t count_rows() const {
    if (!radii_.empty()) return radii_.size();
    const auto sizes = sums.reals[shell_size].counted();
    const bool any_pair = held_.team.any(
        std::any_of(sizes.begin(), sizes.end(), [](double size) { return size > 0; }));
    return any_pair ? sums.reals.size() / kinds_ : 0;
  }

  /// Adds one kind's table of shells, its total, and with radii its total within each radius.
  void add_scores(Kind kind, std::size_t rows, double fraction, Scores& found,
                  std::vector<Column>& within) const {
    const Shape shape = sums.reals[kind].shape;
    (on_nodes(kind) ? found.node_shells : found.edge_shells)
        .push_back(
            {names.at(kind), rows, [this, kind, shape, fraction](std::size_t row) {
               // The last bands have no sums if no path reached them.
               if (row * kinds_ >= sums.reals.size())
                 return scores_of(Sum<double>(shape), kind, {row, row + 1}, fraction);
               return scores_of(sums.reals[row * kinds_ + kind], kind, {row, row + 1}, fraction);
             }});
    // A shell's size or weight cannot be estimated from the searches of other sources.
    if (of_a_source(kind) && (radii_.empty() || fraction < 1)) return;
    Sum<double> total(shape);
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = 0; i < shape.size && row * kinds_ < sums.reals.size(); ++i)
        total.values[i] += sums.reals[row * kinds_ + kind].values[i];
      if (radii_.empty()) continue;
      within.push_back({name_within(kind == shell_size ? "reach" : names.at(kind), radii_[row]),
                        scores_of(total, kind, {0, row + 1}, fraction)});
    }
    if (of_a_source(kind)) return;
    (on_nodes(kind) ? found.nodes : found.edges)
        .push_back({names.at(kind), scores_of(total, kind, {0, rows}, fraction)});
  }

  [[nodiscard]] Scores columns(double fraction) const override {
    const std::size_t rows = count_rows();
    Scores found{.radii = radii_};
    for (const bool nodes : {true, false}) {
      std::vector<Column> within;
      for (std::size_t kind = 0; kind < kinds_ && (nodes || query_.edges); ++kind) {
        if (on_nodes(kind) == nodes) add_scores(Kind{kind}, rows, fraction, found, within);
      }
      std::ranges::move(within, std::back_inserter(nodes ? found.nodes : found.edges));
    }
    found.findings.set("shells", rows);
    if (rows < most_rows_) {
      found.remarks.push_back(fmt::format(
          "no shortest path is longer than {}, so the shells are complete", counted(rows, "hop")));
    }
    return found;
  }

  std::vector<double> radii_;  ///< empty if there is one shell per hop count
  std::uint64_t most_rows_;
  std::size_t kinds_;
  std::uint64_t row_bytes_ = 0;
};

}  // namespace

void check(const ShellsOptions& options, const GraphKind& kind) {
  check_weights(options);
  if (options.L && options.radii) refuse("`L` and `radii` cannot be used together");
  if (kind.weighted && !options.radii && !options.L)
    refuse("`radii` is required with lengths, such as 400,800,1600");
  if (kind.weighted && !options.radii) {
    refuse(
        "shells with `L` counts hops and takes no weights as lengths; `radii` R1,R2,... gives "
        "bands "
        "of length");
  }
  if (!options.L && !options.radii)
    refuse("`L` is required; it must be a whole number of at least 1. Or give `radii`");
}

ShellsOptions resolve(ShellsOptions options, const GraphFacts& facts, const Notes& notes) {
  note_hops(facts.weighted, options.radii.has_value(), false, notes);
  return options;
}

Work work_of(const ShellsOptions& options, const HeldGraph& held, const Context& context) {
  const double farthest =
      options.radii ? options.radii->back() : static_cast<double>(options.L.value());
  Work work = weigh_pairs({.edges = options.edges,
                           .endpoints = options.endpoints,
                           .stress = true,
                           .cutoff = farthest,
                           .node_weights = options.node_weights,
                           .source_weights = options.source_weights,
                           .target_weights = options.target_weights},
                          Ends::fixed, held, context);
  Query& query = work.query.value();
  query.distances = query.source_totals = query.all_sources = true;
  query.depths = !options.radii;
  query.bands =
      options.radii ? Bands{*options.radii, options.radii->size()} : Bands{{}, *options.L};
  // Even a source of weight 0 has shell sizes.
  if (!work.weights.ends.sources.empty()) work.sources = every_node(held);
  return work;
}

std::unique_ptr<Measure> make_measure(const ShellsOptions& options, const Setup& setup) {
  return std::make_unique<Shells>(options, setup);
}

}  // namespace betwixt
