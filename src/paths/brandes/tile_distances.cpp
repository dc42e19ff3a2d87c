#include "paths/brandes/tile_distances.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/brandes/tile_distances.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace {

using Values = TileValues;

HWY_INLINE double* row(double* rows, Node v) {
  return rows + std::size_t{v} * tile_lanes;
}

class BellmanFord {
 public:
  explicit BellmanFord(const SearchScope& scope)
      : graph_(scope.graph),
        beyond_(first_length_beyond(scope.cutoff)),
        changed_(graph_.nodes() / 64 + 1) {}

  void run(std::span<const Node> sources, Buffer<double>& all_rows) {
    all_rows.resize(std::size_t{graph_.nodes()} * tile_lanes);
    double* const rows = all_rows.data();
    for (Node v = 0; v < graph_.nodes(); ++v) Values::all(beyond_).store(row(rows, v));
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      row(rows, sources[lane])[lane] = 0;
      changed_[sources[lane] / 64] |= std::uint64_t{1} << sources[lane] % 64;
    }
    // The nodes are numbered outward from a hub, and most paths go in and then out.
    while (run_round<true>(rows) && run_round<false>(rows)) {
    }
    for (Node v = 0; v < graph_.nodes() && beyond_ != no_cutoff; ++v) {
      const Values found = Values::load(row(rows, v));
      Values::all(no_cutoff).where_within(Values::all(beyond_), found, found).store(row(rows, v));
    }
  }

 private:
  /// Returns whether any node had changed.
  template <bool Inward>
  HWY_NOINLINE bool run_round(double* rows) {
    bool any = false;
    std::array<Node, 64> listed{};
    for (std::size_t i = 0; i < changed_.size(); ++i) {
      const std::size_t word = Inward ? changed_.size() - 1 - i : i;
      // A node that changes meanwhile still has its turn, so that a long tail takes one round.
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
    const Values here = Values::load(row(rows, v));
    for (Arc a = graph_.offsets[v], end = graph_.offsets[v + 1]; a < end; ++a) {
      const Node head = heads[a];
      const Values offer = here + lengths[a];
      const Values there = Values::load(row(rows, head));
      lesser(offer, there).store(row(rows, head));
      changed[head / 64] |= std::uint64_t{(offer * worthwhile).any_below(there)} << head % 64;
    }
  }

  Graph graph_;
  double beyond_;
  Buffer<std::uint64_t> changed_;  ///< a bit for each node that fell since it was scanned
};

class Phast {
 public:
  explicit Phast(const Hierarchy& hierarchy) : hierarchy_(hierarchy) {}

  void run(std::span<const Node> sources, Buffer<double>& all_rows) {
    all_rows.resize(hierarchy_.parents.size() * tile_lanes);
    sorted_.assign(sources.begin(), sources.end());
    std::sort(sorted_.begin(), sorted_.end());
    list_ancestors(hierarchy_.parents, sorted_, rising_);
    rise(sources, all_rows.data());
    descend(all_rows.data());
  }

 private:
  void rise(std::span<const Node> sources, double* rows) const {
    const Graph& up = hierarchy_.up;
    for (const Node v : rising_) Values::all(no_cutoff).store(row(rows, v));
    for (std::size_t lane = 0; lane < sources.size(); ++lane) row(rows, sources[lane])[lane] = 0;
    for (const Node v : rising_) {
      const Values here = Values::load(row(rows, v));
      for (Arc a = up.offsets[v]; a < up.offsets[v + 1]; ++a) {
        double* const there = row(rows, up.heads[a]);
        lesser(Values::load(there), here + up.lengths[a]).store(there);
      }
    }
  }

  void descend(double* rows) const {
    const Arc* const offsets = hierarchy_.down.offsets.data();
    const Node* const tails = hierarchy_.down.heads.data();
    const double* const lengths = hierarchy_.down.lengths.data();
    std::size_t rising = rising_.size();
    for (Node v = hierarchy_.down.nodes(); v-- > 0;) {
      Values least = Values::all(no_cutoff);
      if (rising > 0 && rising_[rising - 1] == v) {
        least = Values::load(row(rows, v));
        --rising;
      }
      for (Arc a = offsets[v], end = offsets[v + 1]; a < end; ++a)
        least = lesser(least, Values::load(row(rows, tails[a])) + lengths[a]);
      least.store(row(rows, v));
    }
  }

  const Hierarchy& hierarchy_;
  std::vector<Node> sorted_;
  Buffer<Node> rising_;
};

template <class Finder>
TileDistances held(std::shared_ptr<Finder> finder) {
  return
      [finder](std::span<const Node> sources, Buffer<double>& rows) { finder->run(sources, rows); };
}

}  // namespace

TileDistances make_bellman_ford(const SearchScope& scope) {
  return held(std::make_shared<BellmanFord>(scope));
}

TileDistances make_phast(const Hierarchy& hierarchy) {
  return held(std::make_shared<Phast>(hierarchy));
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_bellman_ford);
HWY_EXPORT(make_phast);

TileDistances distances_by_bellman_ford(const SearchScope& scope) {
  assert(scope.graph.weighted && scope.halo == nullptr);
  return scope.simd.pick(HWY_DISPATCH_TABLE(make_bellman_ford))(scope);
}

TileDistances distances_by_phast(const Hierarchy& hierarchy, Simd simd) {
  return simd.pick(HWY_DISPATCH_TABLE(make_phast))(hierarchy);
}

}  // namespace betwixt
#endif
