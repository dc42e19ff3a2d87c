#include "paths/methods/dissection/dissection.hpp"

#include <deque>
#include <numeric>

#include "paths/hierarchy/elimination_tree.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/dissection/dissection.cpp"
#include <hwy/foreach_target.h>

#include "paths/methods/dissection/merger-inl.hpp"
#include "paths/methods/dissection/upward_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// All scratch bytes but those of the upward search.
std::uint64_t downward_bytes(const DissectionTables& tables, std::size_t passes,
                             std::size_t sources) {
  const CellTree& cells = tables.cells;
  const std::uint64_t nodes = tables.parents.size();
  const std::uint64_t tiles = (sources + tile_lanes - 1) / tile_lanes;
  return passes * sizeof(double) * (nodes + tables.shortcuts.all.size()) +
         nodes * UpwardSearch::bytes_per_node + cells.interior_bytes + tiles * cells.held_bytes +
         tiles * tile_lanes * (Merger::bytes_per_lane + 3 * sizeof(double) * cells.levels);
}

std::uint64_t upward_bytes(const DissectionTables& tables, std::size_t sources) {
  // The sources of one tile may have no ancestor in common.
  const std::uint64_t apart =
      std::min<std::uint64_t>(tables.parents.size(), tile_lanes * std::uint64_t{tables.height});
  return std::max<std::uint64_t>(apart, (sources / tile_lanes + 1) * (tables.height + tile_lanes)) *
             sizeof(UpwardSearch::Row) +
         (sources / tile_lanes + 1) * tables.upward_shortcuts * sizeof(ShortcutIndex);
}

namespace {

class DownwardSweep final : public Dissection {
 public:
  DownwardSweep(const DissectionTables& tables, const PreparedGraph& prepared, std::uint64_t bytes)
      : tables_(tables),
        shortcuts_(tables.shortcuts),
        cells_(tables.cells),
        prepared_(prepared),
        bytes_(bytes),
        upward_(tables.parents, tables.shortcuts),
        merger_(tables.shortcuts.tolerance.constant_from()),
        lane_sets_(cells_.levels + 1),
        interior_(cells_.interior_rows) {}

  bool run(std::span<const Node> sources, std::span<const Pass> passes) override {
    while (dependencies_.size() < passes.size())
      dependencies_.push_back(
          {Buffer<double>(shortcuts_.all.size()), Buffer<double>(tables_.parents.size())});
    unit_ = prepared_.source_units.empty() ? no_node : prepared_.source_units[sources.front()];
    for (std::span<const Node> left = sources; !left.empty();) {
      const std::span<const Node> batch = fitting_batch(left, passes.size());
      for (std::size_t i = 0; i < passes.size(); ++i) run_batch(batch, passes[i], dependencies_[i]);
      left = left.subspan(batch.size());
    }
    return commit(cells_.all[tree_of(sources.front())].first_node,
                  cells_.all[tree_of(sources.back())].top + 1, passes);
  }

 private:
  using Values = TileValues;

  /// One tile of a cell.
  struct Rows {
    LabelRow* held;
    LabelRow* interior;
    std::size_t stride;
    std::size_t upward_tile;  ///< the batch's tile, or `none` if no source is in the subtree

    HWY_INLINE LabelRow& operator[](std::size_t row) const {
      return row < stride ? held[row] : interior[row - stride];
    }
  };

  [[nodiscard]] Node tree_of(Node v) const {
    const std::span<const Cell> trees = cells_.all.first(cells_.trees);
    return static_cast<Node>(std::partition_point(trees.begin(), trees.end(),
                                                  [&](const Cell& tree) { return tree.top < v; }) -
                             trees.begin());
  }

  /// The largest prefix of `sources` that fits. Buffers never shrink, so the bytes are those of the
  /// largest upward search so far plus the widest lane sets so far.
  std::span<const Node> fitting_batch(std::span<const Node> sources, std::size_t passes) {
    for (std::size_t count = sources.size();; count = std::bit_ceil(count) / 2) {
      const std::uint64_t upward = std::max(largest_upward_, upward_.lay_out(sources.first(count)));
      const std::size_t widest = std::max(widest_batch_, count);
      if (count > tile_lanes && upward + downward_bytes(tables_, passes, widest) > bytes_) continue;
      largest_upward_ = upward;
      widest_batch_ = widest;
      return sources.first(count);
    }
  }

  void run_batch(std::span<const Node> sources, const Pass& pass, Dependencies& dependencies) {
    pass_ = &pass;
    pass_dependencies_ = &dependencies;
    LaneSet& batch = lane_sets_[0];
    batch.tiles = batch.inside = upward_.tiles();
    batch.weights.resize(batch.tiles * tile_lanes);
    for (std::size_t i = 0; i < batch.weights.size(); ++i)
      batch.weights[i] = i < sources.size() ? prepared_.as_source(sources[i]) : 0;
    // Betweenness needs only ratios of counts, so start at 2^-800 to use more of a double's range.
    upward_.run(batch.weights, pass.target_term == TargetTerm::pair ? 0x1p-800 : 1);
    for (Node tree = tree_of(sources.front()), last = tree_of(sources.back()); tree <= last;
         ++tree) {
      if (upward_.tiles(cells_.all[tree].top) > 0) descend(tree, 1);
    }
    upward_.sum_back(pass.endpoints, dependencies);
  }

  [[nodiscard]] HWY_INLINE double as_target(Node v) const {
    if (unit_ == no_node) return prepared_.as_target(v);
    return prepared_.as_target(v) * prepared_.times_a_target(v, unit_);
  }

  void descend(Node index, std::size_t level) {
    const Cell& cell = cells_.all[index];
    if (unit_ != no_node && prepared_.source_units[cell.first_node] > unit_) return;
    const std::span<const Node> boundary = cells_.boundary_of(index);
    const std::span<const Node> members = cells_.members_of(index);
    LaneSet& above = lane_sets_[level - 1];
    LaneSet& lane_set = lane_sets_[level];
    lane_set.stride = boundary.size() + cell.separator;
    lane_set.first_inside = upward_.first_tile(cell.top);
    lane_set.inside = upward_.tiles(cell.top);
    lane_set.first_copied = lane_set.inside > 0 ? lane_set.first_inside - above.first_inside : 0;
    // Merging cannot make a single tile any smaller.
    lane_set.copied = above.tiles == 1 ? 1 : lane_set.inside;
    merger_.enter(above, boundary, lane_set, pass_->target_term == TargetTerm::path);
    if (lane_set.tiles == 0) return;
    allow_interruption(lane_set.tiles * tile_lanes * members.size());

    const auto rows_of = [&](std::size_t tile) {
      return Rows{lane_set.tile(tile), interior_.data(), lane_set.stride,
                  tile < lane_set.inside ? lane_set.first_inside + tile : none};
    };
    lane_set.useful.clear();
    for (std::size_t tile = 0; tile < lane_set.tiles && cell.separator > 0; ++tile)
      find_labels(rows_of(tile), members.first(cell.separator), boundary.size(),
                  cell.separator_shortcuts, lane_set.useful);
    for (Node child = 0; child < cell.children; ++child)
      descend(cell.first_child + child, level + 1);
    for (std::size_t tile = lane_set.tiles; tile-- > 0;) {
      find_labels(rows_of(tile), members.subspan(cell.separator), lane_set.stride,
                  cell.interior_shortcuts, lane_set.useful);
      sum_back(rows_of(tile), members, boundary.size(), &lane_set.weights[tile * tile_lanes],
               lane_set.useful);
    }
    Merger::leave(above, boundary, lane_set);
  }

  HWY_INLINE LabelRow* upward_row(const Rows& rows, Node v) {
    return rows.upward_tile == none ? nullptr : upward_.find(v, rows.upward_tile);
  }

  /// Labels `nodes`, whose rows begin at `row`, and which have `most` downward shortcuts in all.
  /// Pushes their useful shortcuts on `stack`; see pop_useful().
  HWY_NOINLINE void find_labels(const Rows rows, std::span<const Node> nodes, std::size_t row,
                                std::size_t most, Buffer<ShortcutIndex>& stack) {
    const Shortcut* const shortcuts = shortcuts_.all.data();
    const Node* const tails = cells_.tail_rows.data();
    const Tolerance tolerance = shortcuts_.tolerance;
    const double margin = tolerance.margin();
    stack.resize(stack.size() + most + nodes.size());
    ShortcutIndex* top = stack.end() - most - nodes.size();
    auto all_paths = Values::Ops::all(0);
    for (const Node v : nodes) {
      const LabelRow* const upward = upward_row(rows, v);
      Values lengths =
          upward == nullptr ? Values::all(no_cutoff) : Values::load(upward->lengths.data());
      const ShortcutIndex* const first_useful = top;
      for (ShortcutIndex i = shortcuts_.first_down(v), end = shortcuts_.first_up(v + 1); i < end;
           ++i) {
        const Values tail = Values::load(rows[tails[i]].lengths.data());
        *top = i;
        top += static_cast<std::size_t>((tail + (shortcuts[i].length - margin)).any_below(lengths));
        lengths = lesser(lengths, tail + shortcuts[i].length);
      }
      LabelRow& own = rows[row++];
      lengths.store(own.lengths.data());
      const Values limits = tie_limits(lengths, tolerance);
      Values paths = upward == nullptr
                         ? Values::all(0)
                         : Values::load(upward->paths.data())
                               .where_within(Values::load(upward->lengths.data()), limits);
      const std::span<const ShortcutIndex> useful(first_useful, top);
      for (const ShortcutIndex i : useful) {
        const LabelRow& tail = rows[tails[i]];
        paths =
            paths +
            Values::load(tail.paths.data())
                    .where_within(Values::load(tail.lengths.data()) + shortcuts[i].length, limits) *
                shortcuts[i].paths;
      }
      *top++ = static_cast<ShortcutIndex>(useful.size());
      paths.store(own.paths.data());
      Values::all(0).store(own.sums.data());
      all_paths = all_paths + paths.folded();
    }
    stack.resize(static_cast<std::size_t>(top - stack.data()));
    overflow_ |= !(Values::Ops::total(all_paths) < most_paths);
  }

  HWY_NOINLINE void sum_back(const Rows rows, std::span<const Node> nodes, std::size_t first_row,
                             const double* weights, Buffer<ShortcutIndex>& stack) {
    const Shortcut* const shortcuts = shortcuts_.all.data();
    const Node* const tails = cells_.tail_rows.data();
    double* const flows = pass_dependencies_->flows.data();
    const Tolerance tolerance = shortcuts_.tolerance;
    const ShortcutIndex* top = stack.end();
    for (std::size_t member = nodes.size(); member-- > 0;) {
      const Node v = nodes[member];
      const LabelRow& own = rows[first_row + member];
      const Values sums = credit_node(v, own, weights);
      const Values limits = tie_limits(Values::load(own.lengths.data()), tolerance);
      if (LabelRow* const upward = upward_row(rows, v))
        sums.where_within(Values::load(upward->lengths.data()), limits).store(upward->sums.data());
      for (const ShortcutIndex i : pop_useful(top)) {
        LabelRow& tail = rows[tails[i]];
        const Values tied =
            sums.where_within(Values::load(tail.lengths.data()) + shortcuts[i].length, limits);
        (Values::load(tail.sums.data()) + tied * shortcuts[i].paths).store(tail.sums.data());
        flows[i] += (Values::load(tail.paths.data()) * tied).total();
      }
    }
    stack.resize(static_cast<std::size_t>(top - stack.data()));
  }

  /// Credits the node, and returns its sums with its target terms added.
  HWY_INLINE Values credit_node(Node v, const LabelRow& own, const double* weights) {
    const Values lengths = Values::load(own.lengths.data());
    const Values paths = Values::load(own.paths.data());
    const Values onward = Values::load(own.sums.data());
    const Values target = Values::all(as_target(v));
    const Values target_terms =
        pass_->target_term == TargetTerm::path ? target : target * Values::load(weights) / paths;
    // Only the source is at length 0.
    const Values sums = onward + target_terms.where_positive(lesser(lengths, paths));
    pass_dependencies_->nodes[v] +=
        (paths * (pass_->endpoints ? sums : onward.where_positive(lengths))).total();
    return sums;
  }

  /// Adds the dependencies of the nodes from `first` up to `end` to the passes, and zeroes them.
  bool commit(Node first, Node end, std::span<const Pass> passes) {
    for (const Dependencies& dependencies : dependencies_) {
      const double total =
          std::accumulate(&dependencies.nodes[first], dependencies.nodes.data() + end, 0.0);
      overflow_ |= !(total < no_cutoff);
    }
    if (std::exchange(overflow_, false)) {
      dependencies_.clear();
      return false;
    }
    for (std::size_t i = 0; i < passes.size(); ++i) {
      shortcuts_.unpack(prepared_.graph, first, end, dependencies_[i].flows, passes[i].nodes,
                        passes[i].arcs);
      for (Node v = first; v < end; ++v)
        passes[i].nodes[v] += std::exchange(dependencies_[i].nodes[v], 0);
    }
    return true;
  }

  static constexpr std::size_t none = ~std::size_t{0};

  const DissectionTables& tables_;
  const Shortcuts& shortcuts_;
  const CellTree& cells_;
  const PreparedGraph& prepared_;
  std::uint64_t bytes_;
  std::uint64_t largest_upward_ = 0;
  std::size_t widest_batch_ = 0;

  UpwardSearch upward_;
  Merger merger_;
  std::vector<LaneSet> lane_sets_;  ///< the batch itself, and then one for each level of cells
  Buffer<LabelRow> interior_;
  std::deque<Dependencies> dependencies_;  ///< of the unit, for each pass

  Node unit_ = no_node;  ///< no_node unless pairs are swept from one end
  const Pass* pass_ = nullptr;
  Dependencies* pass_dependencies_ = nullptr;
  bool overflow_ = false;
};

}  // namespace

std::unique_ptr<Dissection> make_downward_sweep(const DissectionTables& tables,
                                                const PreparedGraph& prepared,
                                                std::uint64_t bytes) {
  return std::make_unique<DownwardSweep>(tables, prepared, bytes);
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_downward_sweep);

Obstacle DissectionTables::build(const Graph& graph, std::uint64_t bytes) {
  const Hierarchy hierarchy(graph, false);
  const Obstacle obstacle =
      shortcuts.count(graph, hierarchy, bytes - std::min(bytes, hierarchy.bytes()));
  if (obstacle != Obstacle::none) return obstacle;
  parents = hierarchy.parents;
  cells = CellTree(hierarchy, shortcuts);
  height = tree_height(parents);
  Buffer<Arc> upward(graph.nodes());
  for (Node v = graph.nodes(); v-- > 0;) {
    upward[v] = 1 + hierarchy.up.degree(v) + (parents[v] == no_node ? 0 : upward[parents[v]]);
    upward_shortcuts = std::max(upward_shortcuts, upward[v]);
  }
  return Obstacle::none;
}

std::uint64_t dissection_bytes(const DissectionTables& tables, std::size_t passes,
                               std::size_t sources) {
  return HWY_STATIC_DISPATCH(downward_bytes)(tables, passes, sources) +
         HWY_STATIC_DISPATCH(upward_bytes)(tables, sources);
}

std::unique_ptr<Dissection> make_dissection(const DissectionTables& tables,
                                            const PreparedGraph& prepared, Simd simd,
                                            std::uint64_t bytes) {
  assert(prepared.copies.empty() && prepared.pendant_sources.empty());
  return simd.pick(HWY_DISPATCH_TABLE(make_downward_sweep))(tables, prepared, bytes);
}

}  // namespace betwixt
#endif
