#include "paths/dissection/dissection.hpp"

#include <deque>
#include <numeric>

#include "paths/dissection/elimination_tree.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/dissection/dissection.cpp"
#include <hwy/foreach_target.h>

#include "paths/dissection/merger-inl.hpp"
#include "paths/dissection/rise-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// All but the rise.
std::uint64_t descent_bytes(const DissectionTables& tables, std::size_t passes,
                            std::size_t sources) {
  const Districts& districts = tables.districts;
  const std::uint64_t nodes = tables.parents.size();
  const std::uint64_t slabs = (sources + slab_lanes - 1) / slab_lanes;
  return passes * sizeof(double) * (nodes + tables.leaps.all.size()) +
         nodes * Rise::bytes_per_node + districts.twig_bytes + slabs * districts.held_bytes +
         slabs * slab_lanes * (Merger::bytes_per_lane + 3 * sizeof(double) * districts.levels);
}

std::uint64_t rise_bytes(const DissectionTables& tables, std::size_t sources) {
  // The sources of one slab may have no ancestor in common.
  const std::uint64_t apart =
      std::min<std::uint64_t>(tables.parents.size(), slab_lanes * std::uint64_t{tables.height});
  return std::max<std::uint64_t>(apart, (sources / slab_lanes + 1) * (tables.height + slab_lanes)) *
             sizeof(Rise::Row) +
         (sources / slab_lanes + 1) * tables.rising_leaps * sizeof(LeapIndex);
}

namespace {

class Descent final : public Dissection {
 public:
  Descent(const DissectionTables& tables, const PreparedGraph& prepared, std::uint64_t bytes)
      : tables_(tables),
        leaps_(tables.leaps),
        districts_(tables.districts),
        prepared_(prepared),
        bytes_(bytes),
        rise_(tables.parents, tables.leaps),
        merger_(tables.leaps.tolerance.constant_from()),
        frames_(districts_.levels + 1),
        twigs_(districts_.twig_rows) {}

  bool run(std::span<const Node> sources, std::span<const Pass> passes) override {
    while (earnings_.size() < passes.size())
      earnings_.push_back(
          {Buffer<double>(leaps_.all.size()), Buffer<double>(tables_.parents.size())});
    unit_ = prepared_.source_units.empty() ? no_node : prepared_.source_units[sources.front()];
    for (std::span<const Node> left = sources; !left.empty();) {
      const std::span<const Node> batch = fitting_batch(left, passes.size());
      for (std::size_t i = 0; i < passes.size(); ++i) run_batch(batch, passes[i], earnings_[i]);
      left = left.subspan(batch.size());
    }
    return hand_over(districts_.all[tree_of(sources.front())].first_node,
                     districts_.all[tree_of(sources.back())].top + 1, passes);
  }

 private:
  using Values = SlabValues;

  /// One slab of a district.
  struct Rows {
    WayRow* held;
    WayRow* twigs;
    std::size_t stride;
    std::size_t rising_slab;  ///< its number in the batch, if it has a source in the district

    HWY_INLINE WayRow& operator[](std::size_t row) const {
      return row < stride ? held[row] : twigs[row - stride];
    }
  };

  [[nodiscard]] Node tree_of(Node v) const {
    const std::span<const District> trees = districts_.all.first(districts_.trees);
    return static_cast<Node>(
        std::partition_point(trees.begin(), trees.end(),
                             [&](const District& tree) { return tree.top < v; }) -
        trees.begin());
  }

  /// Buffers never shrink, so the rise has to fit beside the widest frames so far, and the frames
  /// beside the largest rise.
  std::span<const Node> fitting_batch(std::span<const Node> sources, std::size_t passes) {
    for (std::size_t count = sources.size();; count = std::bit_ceil(count) / 2) {
      const std::uint64_t rise = std::max(largest_rise_, rise_.lay_out(sources.first(count)));
      const std::size_t widest = std::max(widest_batch_, count);
      if (count > slab_lanes && rise + descent_bytes(tables_, passes, widest) > bytes_) continue;
      largest_rise_ = rise;
      widest_batch_ = widest;
      return sources.first(count);
    }
  }

  void run_batch(std::span<const Node> sources, const Pass& pass, Earnings& earnings) {
    pass_ = &pass;
    earned_ = &earnings;
    Frame& batch = frames_[0];
    batch.slabs = batch.inside = rise_.slabs();
    batch.weights.resize(batch.slabs * slab_lanes);
    for (std::size_t i = 0; i < batch.weights.size(); ++i)
      batch.weights[i] = i < sources.size() ? prepared_.as_source(sources[i]) : 0;
    // Betweenness takes only ratios of counts, so they can use both halves of a double's range.
    rise_.run(batch.weights, pass.seed == Seed::pair ? 0x1p-800 : 1);
    for (Node tree = tree_of(sources.front()), last = tree_of(sources.back()); tree <= last;
         ++tree) {
      if (rise_.slabs(districts_.all[tree].top) > 0) descend(tree, 1);
    }
    rise_.sum_back(pass.endpoints, earnings);
  }

  [[nodiscard]] HWY_INLINE double as_target(Node v) const {
    if (unit_ == no_node) return prepared_.as_target(v);
    return prepared_.as_target(v) * prepared_.times_a_target(v, unit_);
  }

  void descend(Node index, std::size_t level) {
    const District& district = districts_.all[index];
    if (unit_ != no_node && prepared_.source_units[district.first_node] > unit_) return;
    const std::span<const Node> border = districts_.border_of(index);
    const std::span<const Node> members = districts_.members_of(index);
    Frame& above = frames_[level - 1];
    Frame& frame = frames_[level];
    frame.stride = border.size() + district.trunk;
    frame.first_inside = rise_.first_slab(district.top);
    frame.inside = rise_.slabs(district.top);
    frame.first_copied = frame.inside > 0 ? frame.first_inside - above.first_inside : 0;
    // One slab has nothing to gain.
    frame.copied = above.slabs == 1 ? 1 : frame.inside;
    merger_.enter(above, border, frame, pass_->seed == Seed::path);
    if (frame.slabs == 0) return;
    allow_interruption(frame.slabs * slab_lanes * members.size());

    const auto rows_of = [&](std::size_t slab) {
      return Rows{frame.slab(slab), twigs_.data(), frame.stride,
                  slab < frame.inside ? frame.first_inside + slab : none};
    };
    frame.useful.clear();
    for (std::size_t slab = 0; slab < frame.slabs && district.trunk > 0; ++slab)
      find_ways(rows_of(slab), members.first(district.trunk), border.size(), district.trunk_leaps,
                frame.useful);
    for (Node child = 0; child < district.children; ++child)
      descend(district.first_child + child, level + 1);
    for (std::size_t slab = frame.slabs; slab-- > 0;) {
      find_ways(rows_of(slab), members.subspan(district.trunk), frame.stride, district.twig_leaps,
                frame.useful);
      sum_back(rows_of(slab), members, border.size(), &frame.weights[slab * slab_lanes],
               frame.useful);
    }
    Merger::leave(above, border, frame);
  }

  HWY_INLINE WayRow* risen(const Rows& rows, Node v) {
    return rows.rising_slab == none ? nullptr : rise_.find(v, rows.rising_slab);
  }

  /// For nodes whose rows begin at `row`, and which have `most` leaps. Adds to the stack of useful
  /// ones.
  HWY_NOINLINE void find_ways(const Rows rows, std::span<const Node> nodes, std::size_t row,
                              std::size_t most, Buffer<LeapIndex>& stack) {
    const Leap* const leaps = leaps_.all.data();
    const Node* const tails = districts_.tail_rows.data();
    const Tolerance tolerance = leaps_.tolerance;
    const double margin = tolerance.margin();
    stack.resize(stack.size() + most + nodes.size());
    LeapIndex* top = stack.end() - most - nodes.size();
    auto all_paths = Values::Ops::all(0);
    for (const Node v : nodes) {
      const WayRow* const rise = risen(rows, v);
      Values lengths =
          rise == nullptr ? Values::all(no_cutoff) : Values::load(rise->lengths.data());
      const LeapIndex* const first_useful = top;
      for (LeapIndex i = leaps_.first_down(v), end = leaps_.first_up(v + 1); i < end; ++i) {
        const Values tail = Values::load(rows[tails[i]].lengths.data());
        *top = i;
        top += static_cast<std::size_t>((tail + (leaps[i].length - margin)).any_below(lengths));
        lengths = lesser(lengths, tail + leaps[i].length);
      }
      WayRow& own = rows[row++];
      lengths.store(own.lengths.data());
      const Values limits = tie_limits(lengths, tolerance);
      Values paths = rise == nullptr
                         ? Values::all(0)
                         : Values::load(rise->paths.data())
                               .where_within(Values::load(rise->lengths.data()), limits);
      const std::span<const LeapIndex> useful(first_useful, top);
      for (const LeapIndex i : useful) {
        const WayRow& tail = rows[tails[i]];
        paths = paths +
                Values::load(tail.paths.data())
                        .where_within(Values::load(tail.lengths.data()) + leaps[i].length, limits) *
                    leaps[i].paths;
      }
      *top++ = static_cast<LeapIndex>(useful.size());
      paths.store(own.paths.data());
      Values::all(0).store(own.sums.data());
      all_paths = all_paths + paths.folded();
    }
    stack.resize(static_cast<std::size_t>(top - stack.data()));
    overflow_ |= !(Values::Ops::total(all_paths) < most_paths);
  }

  HWY_NOINLINE void sum_back(const Rows rows, std::span<const Node> nodes, std::size_t first_row,
                             const double* weights, Buffer<LeapIndex>& stack) {
    const Leap* const leaps = leaps_.all.data();
    const Node* const tails = districts_.tail_rows.data();
    double* const flows = earned_->flows.data();
    const Tolerance tolerance = leaps_.tolerance;
    const LeapIndex* top = stack.end();
    for (std::size_t member = nodes.size(); member-- > 0;) {
      const Node v = nodes[member];
      const WayRow& own = rows[first_row + member];
      const Values sums = credit_node(v, own, weights);
      const Values limits = tie_limits(Values::load(own.lengths.data()), tolerance);
      if (WayRow* const rise = risen(rows, v))
        sums.where_within(Values::load(rise->lengths.data()), limits).store(rise->sums.data());
      for (const LeapIndex i : pop_useful(top)) {
        WayRow& tail = rows[tails[i]];
        const Values tied =
            sums.where_within(Values::load(tail.lengths.data()) + leaps[i].length, limits);
        (Values::load(tail.sums.data()) + tied * leaps[i].paths).store(tail.sums.data());
        flows[i] += (Values::load(tail.paths.data()) * tied).total();
      }
    }
    stack.resize(static_cast<std::size_t>(top - stack.data()));
  }

  /// Returns the node's sums with its seeds.
  HWY_INLINE Values credit_node(Node v, const WayRow& own, const double* weights) {
    const Values lengths = Values::load(own.lengths.data());
    const Values paths = Values::load(own.paths.data());
    const Values onward = Values::load(own.sums.data());
    const Values target = Values::all(as_target(v));
    const Values seeds =
        pass_->seed == Seed::path ? target : target * Values::load(weights) / paths;
    // Only the source is at length 0.
    const Values sums = onward + seeds.where_positive(lesser(lengths, paths));
    earned_->nodes[v] +=
        (paths * (pass_->endpoints ? sums : onward.where_positive(lengths))).total();
    return sums;
  }

  /// For the nodes from `first` up to `end`. Leaves the earnings zero.
  bool hand_over(Node first, Node end, std::span<const Pass> passes) {
    for (const Earnings& earnings : earnings_) {
      const double total =
          std::accumulate(&earnings.nodes[first], earnings.nodes.data() + end, 0.0);
      overflow_ |= !(total < no_cutoff);
    }
    if (std::exchange(overflow_, false)) {
      earnings_.clear();
      return false;
    }
    for (std::size_t i = 0; i < passes.size(); ++i) {
      leaps_.unpack(prepared_.graph, first, end, earnings_[i].flows, passes[i].nodes,
                    passes[i].arcs);
      for (Node v = first; v < end; ++v)
        passes[i].nodes[v] += std::exchange(earnings_[i].nodes[v], 0);
    }
    return true;
  }

  static constexpr std::size_t none = ~std::size_t{0};

  const DissectionTables& tables_;
  const Leaps& leaps_;
  const Districts& districts_;
  const PreparedGraph& prepared_;
  std::uint64_t bytes_;
  std::uint64_t largest_rise_ = 0;
  std::size_t widest_batch_ = 0;

  Rise rise_;
  Merger merger_;
  std::vector<Frame> frames_;  ///< the batch itself, and then one for each level of districts
  Buffer<WayRow> twigs_;
  std::deque<Earnings> earnings_;  ///< of the unit, for each pass

  Node unit_ = no_node;  ///< only if pairs are taken from one end
  const Pass* pass_ = nullptr;
  Earnings* earned_ = nullptr;
  bool overflow_ = false;
};

}  // namespace

std::unique_ptr<Dissection> make_descent(const DissectionTables& tables,
                                         const PreparedGraph& prepared, std::uint64_t bytes) {
  return std::make_unique<Descent>(tables, prepared, bytes);
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(make_descent);

Obstacle DissectionTables::build(const Graph& graph, std::uint64_t bytes) {
  const Hierarchy hierarchy(graph, false);
  const Obstacle obstacle =
      leaps.count(graph, hierarchy, bytes - std::min(bytes, hierarchy.bytes()));
  if (obstacle != Obstacle::none) return obstacle;
  parents = hierarchy.parents;
  districts = Districts(hierarchy, leaps);
  height = tree_height(parents);
  Buffer<Arc> rising(graph.nodes());
  for (Node v = graph.nodes(); v-- > 0;) {
    rising[v] = 1 + hierarchy.up.degree(v) + (parents[v] == no_node ? 0 : rising[parents[v]]);
    rising_leaps = std::max(rising_leaps, rising[v]);
  }
  return Obstacle::none;
}

std::uint64_t dissection_bytes(const DissectionTables& tables, std::size_t passes,
                               std::size_t sources) {
  return HWY_STATIC_DISPATCH(descent_bytes)(tables, passes, sources) +
         HWY_STATIC_DISPATCH(rise_bytes)(tables, sources);
}

std::unique_ptr<Dissection> make_dissection(const DissectionTables& tables,
                                            const PreparedGraph& prepared, Simd simd,
                                            std::uint64_t bytes) {
  assert(prepared.copies.empty() && prepared.feeders.empty());
  return simd.pick(HWY_DISPATCH_TABLE(make_descent))(tables, prepared, bytes);
}

}  // namespace betwixt
#endif
