#include "paths/methods/dissection/dependencies.hpp"

#include <numeric>

#include "paths/methods/dissection/interpolation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/dissection/dependencies.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/decay-inl.hpp"
#include "paths/methods/dissection/descent-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

template <std::size_t Passes>
struct WeightedLanes {
  std::array<TileArray, Passes> weights;
  TileArray shifts;  ///< the decay is that of a lane's length plus this
  /// For SourceSums: totals over the targets in the cell's subtree.
  TileArray sizes;
  TileArray target_weights;
  TileArray lengths;
};

template <std::size_t Passes>
class DependencyDescent final
    : public Descent<DependencyDescent<Passes>, Passes, WeightedLanes<Passes>> {
  using State = WeightedLanes<Passes>;
  using Base = Descent<DependencyDescent, Passes, State>;
  using Base::cells_, Base::levels_, Base::overflow_, Base::prepared_, Base::query_;
  using Base::shortcuts_, Base::upward_;
  using typename Base::Level, typename Base::Row, typename Base::Rows, typename Base::Values;
  friend Base;

 public:
  DependencyDescent(const DissectionTables& tables, const PathTask& task, std::uint64_t bytes)
      : Base(tables, task, bytes),
        decay_(query_.decay),
        interpolation_(decay_.parameter),
        links_(levels_.size()),
        sum_bytes_(task.resources.sums) {
    assert(prepared_.copies.empty() && prepared_.pendant_sources.empty());
    for (Dependencies& one : dependencies_)
      one = {Buffer<double>(shortcuts_.all.size()), Buffer<double>(tables.parents.size())};
  }

  Dissection::Batch run(std::span<const Node> sources, const Accumulators& sums) override {
    unit_ = prepared_.source_units.empty() ? no_node : prepared_.source_units[sources.front()];
    // Betweenness needs only ratios of counts, so they start low, to use more of a double's range.
    // A power decay needs some of that range for itself.
    const double low = decay_.law == Decay::Law::power ? 0x1p-400 : 0x1p-800;
    const std::span<const Node> batch = this->start_batch(sources, Passes == 1 ? low : 1);
    weights_.assign(upward_.tiles(), {});
    for (std::size_t i = 0; i < batch.size(); ++i)
      weights_[i / tile_lanes][i % tile_lanes] = prepared_.as_source(batch[i]);

    const Bands& bands = query_.bands;
    endpoints_ = bands.count == 0 ? sums.passes[0].endpoints : query_.endpoints;
    if (bands.count == 0) {
      if (!sweep_band(0, query_.cutoff, batch)) return {batch.size(), 0};
      commit(batch, sums);
    }
    for (std::size_t band = sums.first_band; band < bands.count; ++band) {
      if (band > sums.first_band) upward_.zero_all_sums();
      if (!sweep_band(bands.inner(band), bands.outer(band), batch)) return {batch.size(), band};
      if (found_targets()) {
        sums.add_bands(band + 1, [this](std::uint64_t bytes) { return make_room_for_sums(bytes); });
        commit(batch, sums.of_band(band));
      } else if (bands.by_hops()) {
        break;
      }
    }
    return {batch.size()};
  }

 private:
  /// Each lane of a `tile` above gets the sums of one lane below, times a factor.
  struct Link {
    std::array<std::int64_t, tile_lanes> places;
    std::array<TileArray, Passes> factors;
    std::size_t tile;
  };

  static std::uint64_t link_bytes(const Query& query) {
    return sizeof(Link) * (query.decay.law == Decay::Law::power ? Interpolation::most_points : 1);
  }

  /// Finds the dependencies on the targets between two radii. Returns false if counts overflow.
  bool sweep_band(double inner, double outer, std::span<const Node> batch) {
    limits_ = {this->limit_of(inner), this->limit_of(outer)};
    for (std::size_t tile = 0; tile < weights_.size(); ++tile) {
      levels_[0].states[tile] = {};
      levels_[0].states[tile].weights.fill(weights_[tile]);
    }
    this->descend(limits_);
    upward_.sum_back(weights_, endpoints_, dependencies_);
    const auto [first, end] = nodes_of_trees(batch);
    for (const Dependencies& one : dependencies_)
      overflow_ |= !(std::accumulate(&one.nodes[first], one.nodes.data() + end, 0.0) < no_cutoff);
    return !overflow_;
  }

  [[nodiscard]] std::pair<Node, Node> nodes_of_trees(std::span<const Node> batch) const {
    return {cells_.all[this->tree_of(batch.front())].first_node,
            cells_.all[this->tree_of(batch.back())].top + 1};
  }

  [[nodiscard]] bool found_targets() const {
    return std::ranges::any_of(
        levels_[0].states, [](const State& state) { return std::ranges::max(state.sizes) > 0; });
  }

  bool make_room_for_sums(std::uint64_t bytes) {
    if (bytes > sum_bytes_ && !this->give_up(bytes - sum_bytes_)) return false;
    sum_bytes_ = std::max(sum_bytes_, bytes);
    return true;
  }

  /// Adds the dependencies and the totals to the worker's sums, and zeroes the dependencies.
  void commit(std::span<const Node> batch, const Accumulators& sums) {
    const auto [first, end] = nodes_of_trees(batch);
    for (std::size_t i = 0; i < Passes; ++i) {
      const Pass& pass = sums.passes[i];
      shortcuts_.unpack(prepared_.graph, first, end, dependencies_[i].flows, pass.nodes, pass.arcs);
      for (Node v = first; v < end; ++v)
        pass.nodes[v] += std::exchange(dependencies_[i].nodes[v], 0);
    }
    const SourceSums& totals = sums.totals;
    for (std::size_t lane = 0; query_.source_totals && lane < batch.size(); ++lane) {
      const State& state = levels_[0].states[lane / tile_lanes];
      const std::size_t i = lane % tile_lanes;
      const Node v = batch[lane];
      totals.sizes[v] += state.sizes[i];
      if (totals.weights != nullptr) totals.weights[v] += state.target_weights[i];
      if (totals.lengths != nullptr) totals.lengths[v] += state.lengths[i] / shortcuts_.scale;
      if (totals.degrees != nullptr)
        totals.degrees[v] += state.target_weights[i] + prepared_.graph.degree(v);
    }
  }

  /// Where pairs are counted from one end, the nodes of later units are no targets.
  [[nodiscard]] bool has_targets(Node first_node) const {
    return unit_ == no_node || prepared_.source_units[first_node] <= unit_;
  }
  [[nodiscard]] bool skips(const Cell& cell) const {
    return !query_.source_totals && !has_targets(cell.first_node);
  }

  /// A lane's distance from the boundary of the cell at this depth, as the decay takes it.
  [[nodiscard]] HWY_INLINE double distance_of(std::size_t depth, std::size_t lane) const {
    return levels_[depth].groups.nearest[lane] +
           levels_[depth - 1].states[lane / tile_lanes].shifts[lane % tile_lanes];
  }

  [[nodiscard]] HWY_INLINE bool admits(std::size_t depth, std::size_t lane,
                                       std::size_t leader) const {
    return decay_.law != Decay::Law::power ||
           interpolation_.admits(distance_of(depth, lane), distance_of(depth, leader));
  }

  [[nodiscard]] HWY_INLINE Values decay_of(const Values& lengths, const State& state) const {
    const Values distances = (lengths + Values::load(state.shifts.data())) * (1 / shortcuts_.scale);
    return Values::of([&](std::size_t j) HWY_ATTR {
      return decay_at<typename Values::Ops>(decay_, distances.parts[j]);
    });
  }

  /// An exponential decay is a product: each lane's share is its decay up to the boundary, and the
  /// merged lane's decay starts there. For a power decay, see interpolation.hpp.
  void enter(std::size_t depth) {
    Level& level = levels_[depth];
    LaneGroups& groups = level.groups;
    const bool interpolates = decay_.law == Decay::Law::power;
    if (interpolates)
      interpolation_.regroup(groups, [&](std::size_t lane) { return distance_of(depth, lane); });
    this->start_states(depth);
    for (std::size_t tile = 0; query_.source_totals && tile < level.copied; ++tile)
      level.states[tile] = {level.states[tile].weights, level.states[tile].shifts};
    for (LaneGroups::Group group = 0; decay_.applies() && group < groups.leaders.size(); ++group) {
      const std::size_t lane = level.lane_of(group);
      level.states[lane / tile_lanes].shifts[lane % tile_lanes] =
          (interpolates ? interpolation_.point(group) : 0) - groups.nearest[groups.leaders[group]];
    }
    links_[depth].clear();
    for (const std::size_t tile : groups.tiles) link_tile(depth, tile);
  }

  /// Adds the weights of a tile's lanes to the lanes that they become, and links them to those.
  HWY_INLINE void link_tile(std::size_t depth, std::size_t tile) {
    Level& level = levels_[depth];
    const LaneGroups& groups = level.groups;
    const State& from = levels_[depth - 1].states[tile];
    Buffer<Link>& links = links_[depth];
    const std::size_t first_link = links.size();
    const auto link = [&](std::size_t lane, LaneGroups::Group group, std::size_t number,
                          double share) HWY_ATTR {
      const std::size_t i = lane % tile_lanes;
      const std::size_t to = level.lane_of(group);
      const double ratio = groups.paths[groups.leaders[group]] / groups.paths[lane];
      overflow_ |= !(ratio > 0x1p-700 && ratio < 0x1p700);
      if (first_link + number == links.size()) links.push_back({.tile = tile});
      Link& own = links[first_link + number];
      own.places[i] = level.place(to);
      own.factors[0][i] = share * ratio;
      auto& weights = level.states[to / tile_lanes].weights;
      weights[0][to % tile_lanes] += from.weights[0][i] * share;
      if constexpr (Passes > 1) {
        own.factors[1][i] = share;
        weights[1][to % tile_lanes] += from.weights[1][i] * share / ratio;
      }
    };
    if (decay_.law == Decay::Law::power) {
      return groups.each_lane(tile, [&](std::size_t lane, LaneGroups::Group group) HWY_ATTR {
        const std::span<const double> shares =
            interpolation_.shares(group, distance_of(depth, lane));
        for (LaneGroups::Group j = 0; j < shares.size(); ++j) link(lane, group + j, j, shares[j]);
      });
    }
    TileArray shares;
    (decay_.applies() ? decay_of(Values::load(&groups.nearest[tile * tile_lanes]), from)
                      : Values::all(1))
        .store(shares.data());
    groups.each_lane(tile, [&](std::size_t lane, LaneGroups::Group group)
                               HWY_ATTR { link(lane, group, 0, shares[lane % tile_lanes]); });
  }

  void leave(std::size_t depth, const Cell& cell, std::span<const Node> boundary) {
    if (query_.source_totals) hand_back_totals(depth);
    if (!has_targets(cell.first_node)) return;
    Level& above = levels_[depth - 1];
    Level& level = levels_[depth];
    for (std::size_t pass = 0; pass < Passes && !boundary.empty(); ++pass) {
      for (std::size_t tile = 0; tile < level.copied; ++tile) {
        for (std::size_t i = 0; i < boundary.size(); ++i) {
          add_to(above.tile(level.first_copied + tile)[boundary[i]].sums[pass],
                 Values::load(level.tile(tile)[i].sums[pass].data()));
        }
      }
      for (const Link& link : links_[depth]) {
        const Values factors = Values::load(link.factors[pass].data());
        Row* const rows = above.tile(link.tile);
        for (std::size_t i = 0; i < boundary.size(); ++i) {
          add_to(rows[boundary[i]].sums[pass],
                 factors * Values::gather(level.rows[i].sums[pass].data(), link.places.data()));
        }
      }
    }
  }

  static HWY_INLINE void add_to(TileArray& sums, const Values& more) {
    (Values::load(sums.data()) + more).store(sums.data());
  }

  void hand_back_totals(std::size_t depth) {
    const Level& level = levels_[depth];
    const LaneGroups& groups = level.groups;
    const auto hand_back = [&](std::size_t from, std::size_t to, double farther) {
      const State& own = level.states[from / tile_lanes];
      State& above = levels_[depth - 1].states[to / tile_lanes];
      const double size = own.sizes[from % tile_lanes];
      above.sizes[to % tile_lanes] += size;
      above.target_weights[to % tile_lanes] += own.target_weights[from % tile_lanes];
      above.lengths[to % tile_lanes] += own.lengths[from % tile_lanes] + farther * size;
    };
    for (std::size_t lane = 0; lane < level.copied * tile_lanes; ++lane)
      hand_back(lane, level.first_copied * tile_lanes + lane, 0);
    for (const std::size_t tile : groups.tiles) {
      groups.each_lane(tile, [&](std::size_t lane, LaneGroups::Group group) {
        hand_back(level.lane_of(group), lane,
                  groups.nearest[lane] - groups.nearest[groups.leaders[group]]);
      });
    }
  }

  /// The `values` in the lanes whose lengths are within the band. The source, at length 0, is not.
  [[nodiscard]] HWY_INLINE Values in_band(const Values& values, const Values& lengths) const {
    return values.where_positive(lengths + -limits_[0])
        .where_within(lengths, Values::all(limits_[1]));
  }

  void add_tile(std::size_t depth, const Cell& cell, std::size_t tile, const Rows rows,
                std::span<const Node> nodes, std::size_t first_row) {
    Level& level = levels_[depth];
    if (query_.source_totals) add_totals(rows, nodes, first_row, level.states[tile]);
    if (has_targets(cell.first_node))
      return sum_back(rows, nodes, first_row, level.states[tile], level.useful);
    level.useful.clear();
  }

  HWY_NOINLINE void add_totals(const Rows rows, std::span<const Node> nodes, std::size_t row,
                               State& state) const {
    Values sizes = Values::all(0);
    Values weights = Values::all(0);
    Values far = Values::all(0);
    for (const Node v : nodes) {
      const Values lengths = Values::load(rows[row++].lengths.data());
      const Values counts = in_band(Values::all(1), lengths);
      sizes = sizes + counts;
      // Only bands have totals of weights. Without bands, the totals of degrees take their place.
      weights = weights + counts * (query_.bands.count != 0 ? prepared_.as_target(v)
                                                            : prepared_.graph.degree(v));
      far = far + in_band(lengths, lengths);
    }
    add_to(state.sizes, sizes);
    add_to(state.target_weights, weights);
    add_to(state.lengths, far);
  }

  HWY_NOINLINE void sum_back(const Rows rows, std::span<const Node> nodes, std::size_t first_row,
                             const State& state, Buffer<ShortcutIndex>& stack) {
    const Shortcut* const shortcuts = shortcuts_.all.data();
    const Node* const tails = cells_.tail_rows.data();
    const Tolerance tolerance = shortcuts_.tolerance;
    const ShortcutIndex* top = stack.end();
    for (std::size_t member = nodes.size(); member-- > 0;) {
      const Node v = nodes[member];
      const std::span<const ShortcutIndex> useful = pop_useful(top);
      Row* const upward = this->upward_row(rows, v);
      if (useful.empty() && upward == nullptr) continue;
      const Row& own = rows[first_row + member];
      const Values lengths = Values::load(own.lengths.data());
      const Values paths = Values::load(own.paths.data());
      const Values limits = tie_limits(lengths, tolerance);
      Values worth = Values::all(as_target(v));
      if (decay_.applies()) worth = worth * decay_of(lengths, state);
      HWY_UNROLL(2)
      for (std::size_t pass = 0; pass < Passes; ++pass) {
        double* const flows = dependencies_[pass].flows.data();
        const Values weights = Values::load(state.weights[pass].data());
        const Values onward = Values::load(own.sums[pass].data());
        const Values sums = onward + in_band(pass == 0 ? worth / paths : worth, lengths);
        dependencies_[pass].nodes[v] +=
            (paths * (endpoints_ ? sums : onward.where_positive(lengths)) * weights).total();
        if (upward != nullptr)
          sums.where_within(Values::load(upward->lengths.data()), limits)
              .store(upward->sums[pass].data());
        for (const ShortcutIndex i : useful) {
          Row& tail = rows[tails[i]];
          const Values tied =
              sums.where_within(Values::load(tail.lengths.data()) + shortcuts[i].length, limits);
          add_to(tail.sums[pass], tied * shortcuts[i].paths);
          flows[i] += (Values::load(tail.paths.data()) * tied * weights).total();
        }
      }
    }
    stack.resize(static_cast<std::size_t>(top - stack.data()));
  }

  [[nodiscard]] HWY_INLINE double as_target(Node v) const {
    if (unit_ == no_node) return prepared_.as_target(v);
    return prepared_.as_target(v) * prepared_.times_a_target(v, unit_);
  }

  Decay decay_;
  Interpolation interpolation_;
  std::vector<Buffer<Link>> links_;  ///< by level
  std::uint64_t sum_bytes_;
  std::array<Dependencies, Passes> dependencies_;  ///< of the batch, on one band

  Node unit_ = no_node;  ///< no_node unless pairs are swept from one end
  bool endpoints_ = false;
  std::vector<TileArray> weights_;  ///< of the batch's sources
  std::array<double, 2> limits_{};  ///< of the band, on the grid
};

}  // namespace

DissectionKind kind_for_dependencies(bool stress) {
  return stress ? DissectionKind::of<DependencyDescent<2>>()
                : DissectionKind::of<DependencyDescent<1>>();
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(kind_for_dependencies);

DissectionKind dissection_of_dependencies(bool stress, Simd simd) {
  return simd.pick(HWY_DISPATCH_TABLE(kind_for_dependencies))(stress);
}

}  // namespace betwixt
#endif
