#include "paths/dissection/leaps.hpp"

#include <numeric>

#include "paths/dissection/elimination_tree.hpp"

namespace betwixt {
namespace {

LengthGrid grid_for(const Graph& graph, const Hierarchy& hierarchy) {
  double longest = 0;
  for (const Graph* const side : {&hierarchy.up, &hierarchy.down}) {
    for (const double length : side->lengths) longest = std::max(longest, length);
  }
  const double total = std::accumulate(graph.lengths.begin(), graph.lengths.end(), 0.0);
  return {graph, longest, std::min(total, 2.0 * tree_height(hierarchy.parents) * longest)};
}

class LeapCounter {
 public:
  LeapCounter(const Graph& graph, const Hierarchy& hierarchy)
      : graph_(graph), grid_(grid_for(graph, hierarchy)) {
    for (Node v = 0; v < graph.nodes(); ++v) {
      for (const Graph* const side : {&hierarchy.up, &hierarchy.down}) {
        starts_.push_back(static_cast<LeapIndex>(leaps_.size()));
        for (Arc a = side->offsets[v]; a < side->offsets[v + 1]; ++a)
          leaps_.push_back({side->lengths[a], 0, side->heads[a]});
      }
    }
    starts_.push_back(static_cast<LeapIndex>(leaps_.size()));
  }

  Obstacle fill(Leaps& leaps, std::uint64_t most_parts) && {
    if (!find_parts(most_parts)) return Obstacle::memory;
    find_arcs();
    const std::optional<Tolerance> tolerance = grid_.tolerance(put_on_grid());
    if (!tolerance) return Obstacle::lengths;
    if (!count_paths(*tolerance)) return Obstacle::paths;
    leaps = {std::move(starts_), std::move(leaps_),   std::move(part_starts_),
             std::move(parts_),  std::move(of_arcs_), *tolerance};
    return Obstacle::none;
  }

 private:
  /// The leaps up from a node, or down to it.
  [[nodiscard]] std::span<const Leap> list(Node v, bool up) const {
    const std::size_t at = 2 * std::size_t{v} + (up ? 0 : 1);
    return {leaps_.data() + starts_[at], leaps_.data() + starts_[at + 1]};
  }
  [[nodiscard]] LeapIndex index(const Leap& leap) const {
    return static_cast<LeapIndex>(&leap - leaps_.data());
  }
  static bool may_tie(double length, const Leap& leap) {
    return length <= leap.length * (1 + tie_tolerance);
  }

  void find_arcs() {
    for (Node v = 0; v < graph_.nodes(); ++v) {
      for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
        const auto [lower, higher] = std::minmax(v, graph_.heads[a]);
        const std::span<const Leap> leaps = list(lower, lower == v);
        const auto found = std::ranges::lower_bound(leaps, higher, {}, &Leap::end);
        const bool ties =
            found != leaps.end() && found->end == higher && may_tie(graph_.length(a), *found);
        of_arcs_.push_back(ties ? index(*found) : Leaps::none);
      }
    }
  }

  /// Returns false if there are more than `most`.
  bool find_parts(std::uint64_t most) {
    Buffer<LeapIndex> by_end(graph_.nodes(), Leaps::none);
    for (Node v = 0; v < graph_.nodes() && parts_.size() <= most; ++v) {
      part_starts_.push_back(parts_.size());
      for (const bool up : {true, false}) {
        for (const Leap& leap : list(v, up)) by_end[leap.end] = index(leap);
        for (const Leap& leap : list(v, !up)) add_parts(leap, list(v, up), up, by_end);
        for (const Leap& leap : list(v, up)) by_end[leap.end] = Leaps::none;
      }
    }
    part_starts_.push_back(parts_.size());
    return parts_.size() <= most;
  }

  /// For the leaps whose lower end is that of `near`, and whose other piece is one of `far`.
  void add_parts(const Leap& near, std::span<const Leap> far, bool up,
                 std::span<const LeapIndex> far_by_end) {
    if (far.empty()) return;
    for (const Leap& whole : list(near.end, up)) {
      if (whole.end > far.back().end) break;
      const LeapIndex other = far_by_end[whole.end];
      if (other == Leaps::none || !may_tie(near.length + leaps_[other].length, whole)) continue;
      parts_.push_back({index(whole), up ? index(near) : other, up ? other : index(near)});
    }
  }

  /// Works the lengths out again from the edges' on the grid. Returns how far that moves any way.
  double put_on_grid() {
    Buffer<double> errors(leaps_.size());
    double largest = 0;
    const auto offer = [&](LeapIndex leap, double length, double error) {
      if (length == no_cutoff) return;
      const double rounded = grid_.rounded(length);
      error += rounded - length;
      largest = std::max(largest, std::abs(error));
      if (rounded >= leaps_[leap].length) return;
      leaps_[leap].length = rounded;
      errors[leap] = error;
    };
    for (Leap& leap : leaps_) leap.length = no_cutoff;
    for (Arc a = 0; a < graph_.arcs(); ++a) {
      if (of_arcs_[a] != Leaps::none) offer(of_arcs_[a], grid_.scaled(graph_.length(a)), 0);
    }
    for (const auto [whole, in, out] : parts_)
      offer(whole, leaps_[in].length + leaps_[out].length, errors[in] + errors[out]);
    return largest;
  }

  /// Drops the parts that do not tie after all. Returns false if a count comes near to overflowing.
  bool count_paths(Tolerance tolerance) {
    const auto add_if_tied = [&](LeapIndex leap, double length, double paths) {
      const bool tied = grid_.rounded(length) <= tolerance.limit(leaps_[leap].length);
      if (tied) leaps_[leap].paths += paths;
      return tied;
    };
    for (Arc a = 0; a < graph_.arcs(); ++a) {
      if (of_arcs_[a] != Leaps::none &&
          !add_if_tied(of_arcs_[a], grid_.scaled(graph_.length(a)), 1))
        of_arcs_[a] = Leaps::none;
    }
    Arc kept = 0;
    for (Node v = 0; v < graph_.nodes(); ++v) {
      for (Arc i = std::exchange(part_starts_[v], kept); i < part_starts_[v + 1]; ++i) {
        const Leap in = leaps_[parts_[i].in];
        const Leap out = leaps_[parts_[i].out];
        if (add_if_tied(parts_[i].whole, in.length + out.length, in.paths * out.paths))
          parts_[kept++] = parts_[i];
      }
    }
    part_starts_[graph_.nodes()] = kept;
    parts_.resize(kept);
    return std::all_of(leaps_.begin(), leaps_.end(),
                       [](const Leap& leap) { return leap.paths < most_paths; });
  }

  const Graph& graph_;
  LengthGrid grid_;
  Buffer<LeapIndex> starts_;
  Buffer<Leap> leaps_;
  Buffer<Arc> part_starts_;
  Buffer<LeapPart> parts_;
  Buffer<LeapIndex> of_arcs_;
};

}  // namespace

Obstacle Leaps::count(const Graph& graph, const Hierarchy& hierarchy, std::uint64_t bytes) {
  assert(hierarchy.up.arcs() + hierarchy.down.arcs() < none);
  const std::uint64_t own =
      (hierarchy.up.arcs() + hierarchy.down.arcs()) * (sizeof(Leap) + sizeof(double)) +
      graph.arcs() * sizeof(LeapIndex);
  if (own > bytes) return Obstacle::memory;
  return LeapCounter(graph, hierarchy).fill(*this, (bytes - own) / sizeof(LeapPart));
}

void Leaps::unpack(const Graph& graph, Node first, Node end, std::span<double> flows, double* nodes,
                   double* arcs) const {
  for (Node v = end; v-- > first;) {
    double through = 0;
    for (Arc i = part_starts[v]; i < part_starts[v + 1]; ++i) {
      const auto [whole, in, out] = parts[i];
      const double for_each_in = flows[whole] * all[out].paths;
      flows[in] += for_each_in;
      flows[out] += flows[whole] * all[in].paths;
      through += for_each_in * all[in].paths;
    }
    nodes[v] += through;
  }
  for (Arc a = graph.offsets[first]; arcs != nullptr && a < graph.offsets[end]; ++a)
    arcs[a] += of_arcs[a] == none ? 0 : flows[of_arcs[a]];
  std::fill(flows.begin() + first_up(first), flows.begin() + first_up(end), 0);
}

}  // namespace betwixt
