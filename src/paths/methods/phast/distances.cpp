#include "paths/methods/phast/distances.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/phast/distances.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

class Phast {
 public:
  explicit Phast(const Hierarchy& hierarchy) : hierarchy_(hierarchy) {}

  void run(std::span<const Node> sources, Buffer<double>& all_rows) {
    all_rows.resize(hierarchy_.parents.size() * tile_lanes);
    sorted_.assign(sources.begin(), sources.end());
    std::sort(sorted_.begin(), sorted_.end());
    list_ancestors(hierarchy_.parents, sorted_, ancestors_);
    search_upward(sources, all_rows.data());
    sweep_downward(all_rows.data());
  }

 private:
  void search_upward(std::span<const Node> sources, double* rows) const {
    const Graph& up = hierarchy_.up;
    for (const Node v : ancestors_) TileValues::all(no_cutoff).store(tile_row(rows, v));
    for (std::size_t lane = 0; lane < sources.size(); ++lane)
      tile_row(rows, sources[lane])[lane] = 0;
    for (const Node v : ancestors_) {
      const TileValues here = TileValues::load(tile_row(rows, v));
      for (Arc a = up.offsets[v]; a < up.offsets[v + 1]; ++a) {
        double* const there = tile_row(rows, up.heads[a]);
        lesser(TileValues::load(there), here + up.lengths[a]).store(there);
      }
    }
  }

  void sweep_downward(double* rows) const {
    const Arc* const offsets = hierarchy_.down.offsets.data();
    const Node* const tails = hierarchy_.down.heads.data();
    const double* const lengths = hierarchy_.down.lengths.data();
    std::size_t ancestors = ancestors_.size();
    for (Node v = hierarchy_.down.nodes(); v-- > 0;) {
      TileValues least = TileValues::all(no_cutoff);
      if (ancestors > 0 && ancestors_[ancestors - 1] == v) {
        least = TileValues::load(tile_row(rows, v));
        --ancestors;
      }
      for (Arc a = offsets[v], end = offsets[v + 1]; a < end; ++a)
        least = lesser(least, TileValues::load(tile_row(rows, tails[a])) + lengths[a]);
      least.store(tile_row(rows, v));
    }
  }

  const Hierarchy& hierarchy_;
  std::vector<Node> sorted_;
  Buffer<Node> ancestors_;
};

}  // namespace

TileDistances make_phast(const Hierarchy& hierarchy) {
  return std::bind_front(&Phast::run, std::make_shared<Phast>(hierarchy));
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_phast);

TileDistances distances_by_phast(const Hierarchy& hierarchy, Simd simd) {
  return simd.pick(HWY_DISPATCH_TABLE(make_phast))(hierarchy);
}

}  // namespace betwixt
#endif
