// The part of a dissection that all questions share: it splits a unit into batches, and carries a
// batch's labels down the tree of cells.
//
// Highway compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_DESCENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_DESCENT_INL
#undef BETWIXT_DESCENT_INL
#else
#define BETWIXT_DESCENT_INL
#endif

#include "paths/hierarchy/elimination_tree.hpp"
#include "paths/methods/dissection/dissection.hpp"
#include "paths/methods/dissection/merger-inl.hpp"
#include "support/interruption.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// `Sums` derives from this class. It keeps a `TileState` for each tile, and has these functions.
/// In each, `depth` is the index in levels_ of the lanes within the cell.
///
///     skips(cell)                    whether the cell adds nothing, whatever the lanes
///     admits(depth, lane, leader)    whether a lane of the level above may join this leader
///     enter(depth)                   merges the states of each group; it may change the groups
///     add_tile(depth, cell, ...)     takes one tile's labels of all the cell's members
///     leave(depth, cell, boundary)   hands the sums back to the level above
///     link_bytes(query)              what it keeps for leave(), for each tile of the level above
template <class Sums, std::size_t Passes, class TileState>
class Descent : public Dissection {
 public:
  Descent(const DissectionTables& tables, const PathTask& task, std::uint64_t bytes)
      : tables_(tables),
        shortcuts_(tables.shortcuts),
        cells_(tables.cells),
        prepared_(task.swept.prepared()),
        query_(task.query),
        upward_(tables.parents, tables.shortcuts),
        levels_(cells_.levels + 1),
        merger_(Passes > 0 ? tables.shortcuts.tolerance.constant_from() : 0),
        interior_(cells_.interior.rows),
        bytes_(bytes) {}

  /// For a batch of consecutive sources.
  static std::uint64_t scratch_bytes(const DissectionTables& tables, const Query& query,
                                     std::size_t sources) {
    // The sources of one tile may have no ancestor in common.
    const std::uint64_t apart =
        std::min<std::uint64_t>(tables.parents.size(), tile_lanes * std::uint64_t{tables.height});
    const std::uint64_t tiles = sources / tile_lanes + 1;
    return downward_bytes(tables, query, sources) +
           std::max(apart, tiles * (tables.height + tile_lanes)) * sizeof(typename Upward::Row) +
           tiles * tables.upward_shortcuts * sizeof(ShortcutIndex);
  }

 protected:
  using Values = TileValues;
  using Row = LabelRow<Passes>;
  using Upward = UpwardSearch<Passes>;

  /// The lanes in a cell, and how they came from those in its parent.
  struct Level : LaneSet<Passes> {
    /// The number of the lane that a group has become.
    [[nodiscard]] std::size_t lane_of(LaneGroups::Group group) const {
      return this->copied * tile_lanes + group;
    }

    Buffer<TileState> states;
    LaneGroups groups;
  };

  /// One tile of a cell.
  struct Rows {
    Row* held;
    Row* interior;
    std::size_t stride;
    std::size_t upward_tile;  ///< the batch's tile, or `none` if no source is in the subtree

    HWY_INLINE Row& operator[](std::size_t row) const {
      return row < stride ? held[row] : interior[row - stride];
    }
  };

  /// Searches upward from the largest prefix of `sources` that fits, and returns that prefix. The
  /// states of level 0 are then zero.
  std::span<const Node> start_batch(std::span<const Node> sources, double first_count) {
    batch_ = fitting_batch(sources);
    Level& level = levels_[0];
    level.tiles = level.inside = upward_.tiles();
    level.set_last_lanes(batch_.size());
    level.states.resize(level.tiles);
    std::fill(level.states.begin(), level.states.end(), TileState{});
    upward_.run(first_count, std::nextafter(limit_of(query_.cutoff), no_cutoff));
    return batch_;
  }

  /// Visits the cells that have targets between the first and the last of the `limits`.
  void descend(std::span<const double> limits) {
    const bool unlimited = limits.size() == 2 && limits[0] == 0 && limits[1] == limit_of(no_cutoff);
    beyond_ = std::nextafter(limits.back(), no_cutoff);
    merger_.set_limits(unlimited ? std::span<const double>() : limits);
    for (Node tree = tree_of(batch_.front()), last = tree_of(batch_.back()); tree <= last; ++tree) {
      if (upward_.tiles(cells_.all[tree].top) > 0) descend(tree, 1);
    }
  }

  /// The greatest length on the grid that is within a radius.
  [[nodiscard]] double limit_of(double radius) const {
    return prepared_.graph.weighted || radius == no_cutoff
               ? last_length_within(radius * shortcuts_.scale)
               : std::floor(radius);
  }

  /// The cell at the root of the node's tree.
  [[nodiscard]] Node tree_of(Node v) const {
    const std::span<const Cell> trees = cells_.all.first(cells_.trees);
    return static_cast<Node>(std::partition_point(trees.begin(), trees.end(),
                                                  [&](const Cell& tree) { return tree.top < v; }) -
                             trees.begin());
  }

  HWY_INLINE Row* upward_row(const Rows& rows, Node v) {
    return rows.upward_tile == none ? nullptr : upward_.find(v, rows.upward_tile);
  }

  /// Gives a level the states of its copied tiles, and zero states for its groups.
  void start_states(std::size_t depth) {
    Level& level = levels_[depth];
    level.states.resize(level.copied + (level.groups.leaders.size() + tile_lanes - 1) / tile_lanes);
    TileState* const merged = std::copy_n(levels_[depth - 1].states.data() + level.first_copied,
                                          level.copied, level.states.data());
    std::fill(merged, level.states.end(), TileState{});
  }

  /// Shrinks the scratch budget by `bytes`. Returns false if the batches so far have taken them.
  bool give_up(std::uint64_t bytes) {
    if (largest_upward_ + downward_bytes(tables_, query_, widest_batch_) + bytes > bytes_)
      return false;
    bytes_ -= bytes;
    return true;
  }

  const DissectionTables& tables_;
  const Shortcuts& shortcuts_;
  const CellTree& cells_;
  const PreparedGraph& prepared_;
  const Query& query_;
  Upward upward_;
  std::vector<Level> levels_;  ///< the batch itself, and then one for each level of cells
  bool overflow_ = false;      ///< some count of paths came near the limit of a double

 private:
  /// All scratch bytes but those of the upward search.
  static std::uint64_t downward_bytes(const DissectionTables& tables, const Query& query,
                                      std::size_t sources) {
    const CellTree& cells = tables.cells;
    const std::uint64_t nodes = tables.parents.size();
    const std::uint64_t tiles = (sources + tile_lanes - 1) / tile_lanes;
    const std::uint64_t for_a_level =
        sizeof(TileState) + Sums::link_bytes(query) + tile_lanes * 3 * sizeof(double);
    return Passes * sizeof(double) * (nodes + tables.shortcuts.all.size()) +
           nodes * Upward::bytes_per_node + cells.interior.bytes(sizeof(Row)) +
           tiles * (cells.held.bytes(sizeof(Row)) + tile_lanes * Merger<Passes>::bytes_per_lane +
                    (cells.levels + 1) * for_a_level);
  }

  /// Buffers never shrink, so the bytes are those of the largest upward search so far plus the
  /// widest lane sets so far.
  std::span<const Node> fitting_batch(std::span<const Node> sources) {
    // The number of shells shows only in the run, so their sums may yet grow.
    const std::uint64_t bytes = query_.bands.by_hops() ? bytes_ / 2 : bytes_;
    for (std::size_t count = sources.size();; count = std::bit_ceil(count) / 2) {
      const std::uint64_t upward = std::max(largest_upward_, upward_.lay_out(sources.first(count)));
      const std::size_t widest = std::max(widest_batch_, count);
      if (count > tile_lanes && upward + downward_bytes(tables_, query_, widest) > bytes) continue;
      largest_upward_ = upward;
      widest_batch_ = widest;
      return sources.first(count);
    }
  }

  /// Fills the cell's boundary rows and its lanes' states. Returns false if no lane enters it.
  bool enter_cell(const Cell& cell, const Boundary& boundary, std::size_t depth) {
    Sums& sums = static_cast<Sums&>(*this);
    Level& above = levels_[depth - 1];
    Level& level = levels_[depth];
    level.stride = boundary.rows.size() + cell.separator;
    level.first_inside = upward_.first_tile(cell.top);
    level.inside = upward_.tiles(cell.top);
    level.first_copied = level.inside > 0 ? level.first_inside - above.first_inside : 0;
    // Merging cannot make a single tile any smaller.
    level.copied = above.tiles == 1 ? 1 : level.inside;
    if (level.copied > level.inside && !merger_.enters(above.tile(0), boundary)) return false;
    merger_.group(above, boundary, level, level.groups,
                  [&](std::size_t lane, std::size_t leader)
                      HWY_ATTR { return sums.admits(depth, lane, leader); });
    if (level.copied == 0 && level.groups.leaders.empty()) return false;
    sums.enter(depth);
    Merger<Passes>::fill(above, boundary.rows, level.groups.leaders, level);
    return true;
  }

  void descend(Node index, std::size_t depth) {
    Sums& sums = static_cast<Sums&>(*this);
    const Cell& cell = cells_.all[index];
    const Boundary boundary = cells_.boundary_of(index);
    if (sums.skips(cell) || !enter_cell(cell, boundary, depth)) return;
    const std::span<const Node> members = cells_.members_of(index);
    Level& level = levels_[depth];
    allow_interruption(level.tiles * tile_lanes * members.size());

    const auto rows_of = [&](std::size_t tile) {
      return Rows{level.tile(tile), interior_.data(), level.stride,
                  tile < level.inside ? level.first_inside + tile : none};
    };
    level.useful.clear();
    for (std::size_t tile = 0; tile < level.tiles && cell.separator > 0; ++tile)
      find_labels(rows_of(tile), members.first(cell.separator), boundary.rows.size(),
                  cell.separator_shortcuts, level.useful);
    for (Node child = 0; child < cell.children; ++child)
      descend(cell.first_child + child, depth + 1);
    for (std::size_t tile = level.tiles; tile-- > 0;) {
      find_labels(rows_of(tile), members.subspan(cell.separator), level.stride,
                  cell.interior_shortcuts, level.useful);
      sums.add_tile(depth, cell, tile, rows_of(tile), members, boundary.rows.size());
    }
    sums.leave(depth, cell, boundary.rows);
  }

  /// Labels `nodes`, whose rows begin at `row`, and which have `most` downward shortcuts in all. If
  /// paths are counted, it pushes their useful shortcuts on `stack`; see pop_useful().
  HWY_NOINLINE void find_labels(const Rows rows, std::span<const Node> nodes, std::size_t row,
                                std::size_t most, Buffer<ShortcutIndex>& stack) {
    const Shortcut* const shortcuts = shortcuts_.all.data();
    const Node* const tails = cells_.tail_rows.data();
    const Tolerance tolerance = shortcuts_.tolerance;
    const double margin = tolerance.margin();
    const double beyond = beyond_;
    const std::size_t room = Passes > 0 ? most + nodes.size() : 0;
    stack.resize(stack.size() + room);
    ShortcutIndex* top = stack.end() - room;
    auto all_paths = Values::Ops::all(0);
    for (const Node v : nodes) {
      const Row* const upward = upward_row(rows, v);
      // From this start, a shortcut is not useful if it leads beyond the last limit in all lanes.
      Values lengths = Values::all(beyond);
      if (upward != nullptr) lengths = lesser(lengths, Values::load(upward->lengths.data()));
      const ShortcutIndex* const first_useful = top;
      for (ShortcutIndex i = shortcuts_.first_down(v), end = shortcuts_.first_up(v + 1); i < end;
           ++i) {
        const Values tail = Values::load(rows[tails[i]].lengths.data());
        if constexpr (Passes > 0) {
          *top = i;
          top +=
              static_cast<std::size_t>((tail + (shortcuts[i].length - margin)).any_below(lengths));
        }
        lengths = lesser(lengths, tail + shortcuts[i].length);
      }
      Row& own = rows[row++];
      Values::all(no_cutoff)
          .where_within(Values::all(beyond), lengths, lengths)
          .store(own.lengths.data());
      if constexpr (Passes > 0) {
        const Values limits = tie_limits(lengths, tolerance);
        Values paths = upward == nullptr
                           ? Values::all(0)
                           : Values::load(upward->paths.data())
                                 .where_within(Values::load(upward->lengths.data()), limits);
        const std::span<const ShortcutIndex> useful(first_useful, top);
        for (const ShortcutIndex i : useful) {
          const Row& tail = rows[tails[i]];
          paths =
              paths + Values::load(tail.paths.data())
                              .where_within(Values::load(tail.lengths.data()) + shortcuts[i].length,
                                            limits) *
                          shortcuts[i].paths;
        }
        *top++ = static_cast<ShortcutIndex>(useful.size());
        paths.store(own.paths.data());
        zero_sums(own);
        all_paths = all_paths + paths.folded();
      }
    }
    stack.resize(static_cast<std::size_t>(top - stack.data()));
    overflow_ |= !(Values::Ops::total(all_paths) < most_paths);
  }

  static constexpr std::size_t none = ~std::size_t{0};

  Merger<Passes> merger_;
  Buffer<Row> interior_;
  std::span<const Node> batch_;
  double beyond_ = no_cutoff;  ///< the least length past the limits; such labels become infinite
  std::uint64_t bytes_;
  std::uint64_t largest_upward_ = 0;
  std::size_t widest_batch_ = 0;
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
