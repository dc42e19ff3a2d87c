#include "paths/methods/bellman_ford/distances.hpp"

#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/bellman_ford/distances.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

class BellmanFord {
 public:
  explicit BellmanFord(const SearchScope& scope)
      : graph_(scope.graph),
        beyond_(first_length_beyond(scope.cutoff)),
        changed_(graph_.nodes() / 64 + 1) {}

  void run(std::span<const Node> sources, Buffer<double>& all_rows) {
    all_rows.resize(std::size_t{graph_.nodes()} * tile_lanes);
    double* const rows = all_rows.data();
    for (Node v = 0; v < graph_.nodes(); ++v) TileValues::all(beyond_).store(tile_row(rows, v));
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      tile_row(rows, sources[lane])[lane] = 0;
      changed_[sources[lane] / 64] |= std::uint64_t{1} << sources[lane] % 64;
    }
    // Alternate directions: nodes are numbered outward from a hub, and most paths go in, then out.
    while (run_round<true>(rows) && run_round<false>(rows)) {
    }
    for (Node v = 0; v < graph_.nodes() && beyond_ != no_cutoff; ++v) {
      const TileValues found = TileValues::load(tile_row(rows, v));
      TileValues::all(no_cutoff)
          .where_within(TileValues::all(beyond_), found, found)
          .store(tile_row(rows, v));
    }
  }

 private:
  /// Scans the nodes whose distances have changed. Returns whether there were any.
  template <bool Inward>
  HWY_NOINLINE bool run_round(double* rows) {
    bool any = false;
    std::array<Node, 64> listed{};
    for (std::size_t i = 0; i < changed_.size(); ++i) {
      const std::size_t word = Inward ? changed_.size() - 1 - i : i;
      // Also scan nodes that change during this round, so that a long chain takes one round.
      for (std::uint64_t done = 0, bits = changed_[word]; bits != 0;
           bits = changed_[word] & ~(done |= bits)) {
        std::size_t count = 0;
        each_lane(bits,
                  [&](unsigned bit) { listed[count++] = static_cast<Node>(word * 64 + bit); });
        for (std::size_t at = 0; at < count; ++at) scan(listed[Inward ? count - 1 - at : at], rows);
        allow_interruption(count * tile_lanes);
        any = true;
      }
    }
    return any;
  }

  HWY_INLINE void scan(Node v, double* rows) {
    std::uint64_t* const changed = changed_.data();
    const Node* const heads = graph_.heads.data();
    const double* const lengths = graph_.lengths.data();
    changed[v / 64] &= ~(std::uint64_t{1} << v % 64);
    const TileValues here = TileValues::load(tile_row(rows, v));
    for (Arc a = graph_.offsets[v], end = graph_.offsets[v + 1]; a < end; ++a) {
      const Node head = heads[a];
      const TileValues offer = here + lengths[a];
      const TileValues there = TileValues::load(tile_row(rows, head));
      lesser(offer, there).store(tile_row(rows, head));
      changed[head / 64] |= std::uint64_t{(offer * worthwhile).any_below(there)} << head % 64;
    }
  }

  Graph graph_;
  double beyond_;
  Buffer<std::uint64_t> changed_;  ///< a bit per node: a distance fell since its last scan
};

}  // namespace

TileDistances make_bellman_ford(const SearchScope& scope) {
  return std::bind_front(&BellmanFord::run, std::make_shared<BellmanFord>(scope));
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_bellman_ford);

TileDistances distances_by_bellman_ford(const SearchScope& scope) {
  assert(scope.graph.weighted && scope.halo == nullptr);
  return scope.simd.pick(HWY_DISPATCH_TABLE(make_bellman_ford))(scope);
}

}  // namespace betwixt
#endif
