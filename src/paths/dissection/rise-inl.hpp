// The rising part of the paths from a batch of sources: their ways to their own ancestors, by leaps
// up alone. In a post-order, the sources below a node are consecutive lanes.
//
// Highway compiles this header once for each instruction set, hence the unusual guard.
#if defined(BETWIXT_RISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_RISE_INL
#undef BETWIXT_RISE_INL
#else
#define BETWIXT_RISE_INL
#endif

#include "paths/dissection/frame.hpp"
#include "paths/dissection/leaps.hpp"
#include "paths/slab-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// Tolerance::limit, for a slab.
HWY_INLINE SlabValues tie_limits(const SlabValues& lengths, Tolerance tolerance) {
  return lengths + lesser(lengths * Tolerance::relative, SlabValues::all(tolerance.absolute));
}

/// What the leaps and the nodes have earned.
struct Earnings {
  Buffer<double> flows;  ///< by leap, for each of its paths
  Buffer<double> nodes;
};

class Rise {
 public:
  struct Row : WayRow {
    std::array<double, slab_lanes> limits;
  };

  Rise(std::span<const Node> parents, const Leaps& leaps)
      : parents_(parents), leaps_(leaps), stretches_(parents.size()) {}

  static constexpr std::uint64_t bytes_per_node = 16 + 2 * sizeof(Node);

  /// Takes ascending sources, and returns the bytes that run() will need for them.
  std::uint64_t lay_out(std::span<const Node> sources) {
    for (const Node v : all_listed_) stretches_[v] = {};
    sources_ = sources;
    list_ancestors(parents_, sources, all_listed_);
    std::uint64_t listed_leaps = 0;
    for (std::size_t slab = 0; slab < slabs(); ++slab) {
      for (const Node v : list(slab)) {
        listed_leaps += 1 + leaps_.first_down(v) - leaps_.first_up(v);
        if (stretches_[v].slabs++ == 0) stretches_[v].first_slab = static_cast<std::uint32_t>(slab);
      }
    }
    row_count_ = 0;
    for (const Node v : all_listed_) {
      stretches_[v].first_row = row_count_;
      // At an even distance, the rows of one slab would fall on few of the cache's sets.
      row_count_ += stretches_[v].slabs | 1U;
    }
    return row_count_ * sizeof(Row) + listed_leaps * sizeof(LeapIndex);
  }

  [[nodiscard]] std::size_t slabs() const {
    return (sources_.size() + slab_lanes - 1) / slab_lanes;
  }
  /// The slabs that have a source in the node's subtree.
  [[nodiscard]] std::size_t first_slab(Node v) const { return stretches_[v].first_slab; }
  [[nodiscard]] std::size_t slabs(Node v) const { return stretches_[v].slabs; }
  /// Null if the slab is not one of those.
  HWY_INLINE Row* find(Node v, std::size_t slab) {
    return slab - first_slab(v) < slabs(v) ? &row(v, slab) : nullptr;
  }

  /// Finds the ways, where a source has its weight times `scale` paths. Leaves the sums zero.
  void run(std::span<const double> weights, double scale) {
    rows_.resize(row_count_);
    useful_.clear();
    for (std::size_t slab = 0; slab < slabs(); ++slab) {
      for (const Node v : list(slab)) {
        Values::all(no_cutoff).store(row(v, slab).lengths.data());
        Values::all(0).store(row(v, slab).paths.data());
        Values::all(0).store(row(v, slab).sums.data());
      }
      for (std::size_t i = slab * slab_lanes;
           i < std::min((slab + 1) * slab_lanes, sources_.size()); ++i) {
        row(sources_[i], slab).lengths[i % slab_lanes] = 0;
        row(sources_[i], slab).paths[i % slab_lanes] = weights[i] * scale;
      }
      std::size_t at = useful_.size();
      counts_.clear();
      for (const Node v : listed_) counts_.push_back(push_lengths(v, slab));
      for (std::size_t i = 0; i < listed_.size(); at += counts_[i++] + 1)
        push_paths(listed_[i], slab, {useful_.data() + at, counts_[i]});
    }
  }

  /// Once each row's sums are those of the paths that turn down there, or end.
  void sum_back(bool endpoints, Earnings& earnings) {
    const LeapIndex* top = useful_.end();
    for (std::size_t slab = slabs(); slab-- > 0;) {
      const std::span<const Node> nodes = list(slab);
      for (std::size_t i = nodes.size(); i-- > 0;)
        pull_sums(nodes[i], slab, pop_useful(top), endpoints, earnings);
    }
  }

 private:
  using Values = SlabValues;

  struct Stretch {
    std::uint64_t first_row = 0;
    std::uint32_t first_slab = 0;
    std::uint32_t slabs = 0;

    [[nodiscard]] std::uint64_t row(std::size_t slab) const {
      return first_row + slab - first_slab;
    }
  };

  std::span<const Node> list(std::size_t slab) {
    const std::size_t first = slab * slab_lanes;
    list_ancestors(
        parents_,
        sources_.subspan(first, std::min<std::size_t>(slab_lanes, sources_.size() - first)),
        listed_);
    return listed_;
  }
  HWY_INLINE Row& row(Node v, std::size_t slab) { return rows_[stretches_[v].row(slab)]; }

  /// Returns how many of the node's leaps may be useful.
  HWY_INLINE LeapIndex push_lengths(Node v, std::size_t slab) {
    const Values here = Values::load(row(v, slab).lengths.data());
    tie_limits(here, leaps_.tolerance).store(row(v, slab).limits.data());
    const Values nearer = here + -leaps_.tolerance.margin();
    const std::size_t first = useful_.size();
    useful_.resize(first + leaps_.first_down(v) - leaps_.first_up(v) + 1);
    LeapIndex* const useful = &useful_[first];
    const Leap* const leaps = leaps_.all.data();
    const Stretch* const stretches = stretches_.data();
    Row* const rows = rows_.data();
    LeapIndex count = 0;
    for (LeapIndex i = leaps_.first_up(v), end = leaps_.first_down(v); i < end; ++i) {
      const Leap leap = leaps[i];
      double* const there = rows[stretches[leap.end].row(slab)].lengths.data();
      const Values before = Values::load(there);
      useful[count] = i;
      count += static_cast<LeapIndex>((nearer + leap.length).any_below(before));
      lesser(before, here + leap.length).store(there);
    }
    useful[count] = count;
    useful_.resize(first + count + 1);
    return count;
  }

  HWY_INLINE void push_paths(Node v, std::size_t slab, std::span<const LeapIndex> useful) {
    const Values here = Values::load(row(v, slab).lengths.data());
    const Values paths = Values::load(row(v, slab).paths.data());
    for (const LeapIndex i : useful) {
      const Leap& leap = leaps_.all[i];
      Row& there = row(leap.end, slab);
      const Values tied = paths.where_within(here + leap.length, Values::load(there.limits.data()));
      (Values::load(there.paths.data()) + tied * leap.paths).store(there.paths.data());
    }
  }

  HWY_INLINE void pull_sums(Node v, std::size_t slab, std::span<const LeapIndex> useful,
                            bool endpoints, Earnings& earnings) {
    Row& own = row(v, slab);
    const Values here = Values::load(own.lengths.data());
    const Values paths = Values::load(own.paths.data());

    Values onward = Values::all(0);
    for (const LeapIndex i : useful) {
      const Leap& leap = leaps_.all[i];
      const Row& there = row(leap.end, slab);
      const Values tied = Values::load(there.sums.data())
                              .where_within(here + leap.length, Values::load(there.limits.data()));
      onward = onward + tied * leap.paths;
      earnings.flows[i] += (paths * tied).total();
    }
    (Values::load(own.sums.data()) + onward).store(own.sums.data());
    earnings.nodes[v] += (paths * (endpoints ? onward : onward.where_positive(here))).total();
  }

  std::span<const Node> parents_;
  const Leaps& leaps_;
  std::span<const Node> sources_;
  Buffer<Stretch> stretches_;  ///< by node: its rows, one for each of its slabs
  Buffer<Node> all_listed_;    ///< the sources and their ancestors
  Buffer<Node> listed_;        ///< the same for one slab
  std::uint64_t row_count_ = 0;
  Buffer<Row> rows_;
  Buffer<LeapIndex> useful_;  ///< as for pop_useful()
  Buffer<LeapIndex> counts_;  ///< of those, for each node of listed_
};

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
