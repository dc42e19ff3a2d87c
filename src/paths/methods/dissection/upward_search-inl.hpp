// The upward part of the paths from a batch of sources: labels on each source's ancestors, along
// upward shortcuts only. In a post-order, the sources below a node are consecutive lanes.
//
// Highway compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_UPWARD_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_UPWARD_SEARCH_INL
#undef BETWIXT_UPWARD_SEARCH_INL
#else
#define BETWIXT_UPWARD_SEARCH_INL
#endif

#include "paths/brandes/tile-inl.hpp"
#include "paths/methods/dissection/lane_set.hpp"
#include "paths/methods/dissection/shortcuts.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// Tolerance::limit, for a tile.
HWY_INLINE TileValues tie_limits(const TileValues& lengths, Tolerance tolerance) {
  return lengths + lesser(lengths * Tolerance::relative, TileValues::all(tolerance.absolute));
}

template <std::size_t Passes>
HWY_INLINE void zero_sums(LabelRow<Passes>& row) {
  for (TileArray& sums : row.sums) TileValues::all(0).store(sums.data());
}

/// The credit of the shortcuts and the nodes.
struct Dependencies {
  Buffer<double> flows;  ///< by shortcut, for each of its paths
  Buffer<double> nodes;
};

template <std::size_t Passes>
class UpwardSearch {
 public:
  struct Row : LabelRow<Passes> {
    TileArray limits;  ///< of a tie
  };

  UpwardSearch(std::span<const Node> parents, const Shortcuts& shortcuts)
      : parents_(parents), shortcuts_(shortcuts), row_ranges_(parents.size()) {}

  static constexpr std::uint64_t bytes_per_node = 16 + 2 * sizeof(Node);

  /// Takes ascending sources, and returns the bytes that run() will need for them.
  std::uint64_t lay_out(std::span<const Node> sources) {
    for (const Node v : all_listed_) row_ranges_[v] = {};
    sources_ = sources;
    list_ancestors(parents_, sources, all_listed_);
    std::uint64_t listed_shortcuts = 0;
    for (std::size_t tile = 0; tile < tiles(); ++tile) {
      for (const Node v : list(tile)) {
        listed_shortcuts += 1 + shortcuts_.first_down(v) - shortcuts_.first_up(v);
        if (row_ranges_[v].tiles++ == 0)
          row_ranges_[v].first_tile = static_cast<std::uint32_t>(tile);
      }
    }
    row_count_ = 0;
    for (const Node v : all_listed_) {
      row_ranges_[v].first_row = row_count_;
      // With an even stride, the rows of one tile would map to only a few cache sets.
      row_count_ += row_ranges_[v].tiles | 1U;
    }
    return row_count_ * sizeof(Row) + listed_shortcuts * sizeof(ShortcutIndex);
  }

  [[nodiscard]] std::size_t tiles() const {
    return (sources_.size() + tile_lanes - 1) / tile_lanes;
  }
  /// The tiles that have a source in the node's subtree.
  [[nodiscard]] std::size_t first_tile(Node v) const { return row_ranges_[v].first_tile; }
  [[nodiscard]] std::size_t tiles(Node v) const { return row_ranges_[v].tiles; }
  /// Null if the tile has no source in the node's subtree.
  HWY_INLINE Row* find(Node v, std::size_t tile) {
    return tile - first_tile(v) < tiles(v) ? &row(v, tile) : nullptr;
  }

  /// Computes the labels, with a source's count starting at `first_count`. Zeroes the sums. It goes
  /// no further from a node that is at least `beyond` away in all lanes of a tile.
  void run(double first_count, double beyond) {
    beyond_ = beyond;
    rows_.resize(row_count_);
    useful_.clear();
    for (std::size_t tile = 0; tile < tiles(); ++tile) {
      for (const Node v : list(tile)) {
        Values::all(no_cutoff).store(row(v, tile).lengths.data());
        if constexpr (Passes > 0) {
          Values::all(0).store(row(v, tile).paths.data());
          zero_sums(row(v, tile));
        }
      }
      for (std::size_t i = tile * tile_lanes;
           i < std::min((tile + 1) * tile_lanes, sources_.size()); ++i) {
        row(sources_[i], tile).lengths[i % tile_lanes] = 0;
        if constexpr (Passes > 0) row(sources_[i], tile).paths[i % tile_lanes] = first_count;
      }
      std::size_t at = useful_.size();
      counts_.clear();
      for (const Node v : listed_) counts_.push_back(push_lengths(v, tile));
      if constexpr (Passes > 0) {
        for (std::size_t i = 0; i < listed_.size(); at += counts_[i++] + 1)
          push_paths(listed_[i], tile, {useful_.data() + at, counts_[i]});
      } else {
        useful_.clear();
      }
    }
  }

  /// For another backward pass over the same labels.
  void zero_all_sums() {
    for (Row& one : rows_) zero_sums(one);
  }

  /// The backward pass. Each row must hold the sums of the paths that turn down or end at its node.
  /// `weights` has those of the sources, by tile.
  void sum_back(std::span<const TileArray> weights, bool endpoints,
                std::array<Dependencies, Passes>& dependencies) {
    const ShortcutIndex* top = useful_.end();
    for (std::size_t tile = tiles(); tile-- > 0;) {
      const std::span<const Node> nodes = list(tile);
      for (std::size_t i = nodes.size(); i-- > 0;)
        pull_sums(nodes[i], tile, pop_useful(top), weights[tile], endpoints, dependencies);
    }
  }

 private:
  using Values = TileValues;

  struct RowRange {
    std::uint64_t first_row = 0;
    std::uint32_t first_tile = 0;
    std::uint32_t tiles = 0;

    [[nodiscard]] std::uint64_t row(std::size_t tile) const {
      return first_row + tile - first_tile;
    }
  };

  std::span<const Node> list(std::size_t tile) {
    const std::size_t first = tile * tile_lanes;
    list_ancestors(
        parents_,
        sources_.subspan(first, std::min<std::size_t>(tile_lanes, sources_.size() - first)),
        listed_);
    return listed_;
  }
  HWY_INLINE Row& row(Node v, std::size_t tile) { return rows_[row_ranges_[v].row(tile)]; }

  /// Returns how many of the node's shortcuts may be useful.
  HWY_INLINE ShortcutIndex push_lengths(Node v, std::size_t tile) {
    const Values here = Values::load(row(v, tile).lengths.data());
    tie_limits(here, shortcuts_.tolerance).store(row(v, tile).limits.data());
    const Values nearer = here + -shortcuts_.tolerance.margin();
    const std::size_t first = useful_.size();
    useful_.resize(first + shortcuts_.first_down(v) - shortcuts_.first_up(v) + 1);
    ShortcutIndex* const useful = &useful_[first];
    const Shortcut* const shortcuts = shortcuts_.all.data();
    const RowRange* const row_ranges = row_ranges_.data();
    Row* const rows = rows_.data();
    ShortcutIndex count = 0;
    const ShortcutIndex end = here.any_below(Values::all(beyond_)) ? shortcuts_.first_down(v) : 0;
    for (ShortcutIndex i = shortcuts_.first_up(v); i < end; ++i) {
      const Shortcut shortcut = shortcuts[i];
      double* const there = rows[row_ranges[shortcut.end].row(tile)].lengths.data();
      const Values before = Values::load(there);
      if constexpr (Passes > 0) {
        useful[count] = i;
        count += static_cast<ShortcutIndex>((nearer + shortcut.length).any_below(before));
      }
      lesser(before, here + shortcut.length).store(there);
    }
    useful[count] = count;
    useful_.resize(first + count + 1);
    return count;
  }

  HWY_INLINE void push_paths(Node v, std::size_t tile, std::span<const ShortcutIndex> useful) {
    const Values here = Values::load(row(v, tile).lengths.data());
    const Values paths = Values::load(row(v, tile).paths.data());
    for (const ShortcutIndex i : useful) {
      const Shortcut& shortcut = shortcuts_.all[i];
      Row& there = row(shortcut.end, tile);
      const Values tied =
          paths.where_within(here + shortcut.length, Values::load(there.limits.data()));
      (Values::load(there.paths.data()) + tied * shortcut.paths).store(there.paths.data());
    }
  }

  HWY_INLINE void pull_sums(Node v, std::size_t tile, std::span<const ShortcutIndex> useful,
                            const TileArray& weights, bool endpoints,
                            std::array<Dependencies, Passes>& dependencies) {
    if (useful.empty()) return;
    Row& own = row(v, tile);
    const Values here = Values::load(own.lengths.data());
    const Values paths = Values::load(own.paths.data());
    const Values weight = Values::load(weights.data());
    for (std::size_t pass = 0; pass < Passes; ++pass) {
      Values onward = Values::all(0);
      for (const ShortcutIndex i : useful) {
        const Shortcut& shortcut = shortcuts_.all[i];
        const Row& there = row(shortcut.end, tile);
        const Values tied =
            Values::load(there.sums[pass].data())
                .where_within(here + shortcut.length, Values::load(there.limits.data()));
        onward = onward + tied * shortcut.paths;
        dependencies[pass].flows[i] += (paths * tied * weight).total();
      }
      (Values::load(own.sums[pass].data()) + onward).store(own.sums[pass].data());
      dependencies[pass].nodes[v] +=
          (paths * (endpoints ? onward : onward.where_positive(here)) * weight).total();
    }
  }

  std::span<const Node> parents_;
  const Shortcuts& shortcuts_;
  std::span<const Node> sources_;
  double beyond_ = no_cutoff;
  Buffer<RowRange> row_ranges_;  ///< by node: its rows, one for each of its tiles
  Buffer<Node> all_listed_;      ///< the sources and their ancestors
  Buffer<Node> listed_;          ///< as all_listed_, for one tile
  std::uint64_t row_count_ = 0;
  Buffer<Row> rows_;
  Buffer<ShortcutIndex> useful_;  ///< as for pop_useful()
  Buffer<ShortcutIndex> counts_;  ///< the number of useful shortcuts of each node of listed_
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
