#include "paths/methods/dissection/shortcuts.hpp"

#include <numeric>

#include "paths/hierarchy/elimination_tree.hpp"

namespace betwixt {
namespace {

LengthGrid grid_for(const Graph& graph, const Hierarchy& hierarchy, const Query& query) {
  double longest = 0;
  for (const Graph* const side : {&hierarchy.up, &hierarchy.down}) {
    for (const double length : side->lengths) longest = std::max(longest, length);
  }
  const double total = std::accumulate(graph.lengths.begin(), graph.lengths.end(), 0.0);
  return {graph, longest, std::min(total, 2.0 * tree_height(hierarchy.parents) * longest),
          query.distances};
}

class ShortcutCounter {
 public:
  ShortcutCounter(const Graph& graph, const Hierarchy& hierarchy, const Query& query)
      : graph_(graph), grid_(grid_for(graph, hierarchy, query)) {
    for (Node v = 0; v < graph.nodes(); ++v) {
      for (const Graph* const side : {&hierarchy.up, &hierarchy.down}) {
        starts_.push_back(static_cast<ShortcutIndex>(shortcuts_.size()));
        for (Arc a = side->offsets[v]; a < side->offsets[v + 1]; ++a)
          shortcuts_.push_back({side->lengths[a], 0, side->heads[a]});
      }
    }
    starts_.push_back(static_cast<ShortcutIndex>(shortcuts_.size()));
  }

  Obstacle fill(Shortcuts& shortcuts, bool with_paths, std::uint64_t most_parts) && {
    if (!find_parts(most_parts)) return Obstacle::memory;
    find_arcs();
    const std::optional<Tolerance> tolerance = grid_.tolerance(put_on_grid());
    if (!tolerance) return Obstacle::lengths;
    if (with_paths && !count_paths(*tolerance)) return Obstacle::paths;
    shortcuts = {.starts = std::move(starts_),
                 .all = std::move(shortcuts_),
                 .tolerance = *tolerance,
                 .scale = grid_.scale(),
                 .longest = grid_.longest_shortcut()};
    if (!with_paths) return Obstacle::none;
    shortcuts.part_starts = std::move(part_starts_);
    shortcuts.parts = std::move(parts_);
    shortcuts.of_arcs = std::move(of_arcs_);
    return Obstacle::none;
  }

 private:
  /// The shortcuts up from a node, or down to it.
  [[nodiscard]] std::span<const Shortcut> list(Node v, bool up) const {
    const std::size_t at = 2 * std::size_t{v} + (up ? 0 : 1);
    return {shortcuts_.data() + starts_[at], shortcuts_.data() + starts_[at + 1]};
  }
  [[nodiscard]] ShortcutIndex index(const Shortcut& shortcut) const {
    return static_cast<ShortcutIndex>(&shortcut - shortcuts_.data());
  }
  static bool may_tie(double length, const Shortcut& shortcut) {
    return length <= shortcut.length * (1 + tie_tolerance);
  }

  void find_arcs() {
    for (Node v = 0; v < graph_.nodes(); ++v) {
      for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
        const auto [lower, higher] = std::minmax(v, graph_.heads[a]);
        const std::span<const Shortcut> shortcuts = list(lower, lower == v);
        const auto found = std::ranges::lower_bound(shortcuts, higher, {}, &Shortcut::end);
        const bool ties =
            found != shortcuts.end() && found->end == higher && may_tie(graph_.length(a), *found);
        of_arcs_.push_back(ties ? index(*found) : Shortcuts::none);
      }
    }
  }

  /// Returns false if there are more than `most` parts.
  bool find_parts(std::uint64_t most) {
    Buffer<ShortcutIndex> by_end(graph_.nodes(), Shortcuts::none);
    for (Node v = 0; v < graph_.nodes() && parts_.size() <= most; ++v) {
      part_starts_.push_back(parts_.size());
      for (const bool up : {true, false}) {
        for (const Shortcut& shortcut : list(v, up)) by_end[shortcut.end] = index(shortcut);
        for (const Shortcut& shortcut : list(v, !up)) add_parts(shortcut, list(v, up), up, by_end);
        for (const Shortcut& shortcut : list(v, up)) by_end[shortcut.end] = Shortcuts::none;
      }
    }
    part_starts_.push_back(parts_.size());
    return parts_.size() <= most;
  }

  /// Adds the parts that consist of `near` and one of `far`. Their whole's lower end is near.end.
  void add_parts(const Shortcut& near, std::span<const Shortcut> far, bool up,
                 std::span<const ShortcutIndex> far_by_end) {
    if (far.empty()) return;
    for (const Shortcut& whole : list(near.end, up)) {
      if (whole.end > far.back().end) break;
      const ShortcutIndex other = far_by_end[whole.end];
      if (other == Shortcuts::none || !may_tie(near.length + shortcuts_[other].length, whole))
        continue;
      parts_.push_back({index(whole), up ? index(near) : other, up ? other : index(near)});
    }
  }

  /// Recomputes the shortcuts' lengths from the edges, on the grid. Returns the largest error.
  double put_on_grid() {
    Buffer<double> errors(shortcuts_.size());
    double largest = 0;
    const auto offer = [&](ShortcutIndex shortcut, double length, double error) {
      if (length == no_cutoff) return;
      const double rounded = grid_.rounded(length);
      error += rounded - length;
      largest = std::max(largest, std::abs(error));
      if (rounded >= shortcuts_[shortcut].length) return;
      shortcuts_[shortcut].length = rounded;
      errors[shortcut] = error;
    };
    for (Shortcut& shortcut : shortcuts_) shortcut.length = no_cutoff;
    for (Arc a = 0; a < graph_.arcs(); ++a) {
      if (of_arcs_[a] != Shortcuts::none) offer(of_arcs_[a], grid_.scaled(graph_.length(a)), 0);
    }
    for (const auto [whole, in, out] : parts_)
      offer(whole, shortcuts_[in].length + shortcuts_[out].length, errors[in] + errors[out]);
    return largest;
  }

  /// Drops the parts that do not tie after all. Returns false if a count comes near to overflowing.
  bool count_paths(Tolerance tolerance) {
    const auto add_if_tied = [&](ShortcutIndex shortcut, double length, double paths) {
      const bool tied = grid_.rounded(length) <= tolerance.limit(shortcuts_[shortcut].length);
      if (tied) shortcuts_[shortcut].paths += paths;
      return tied;
    };
    for (Arc a = 0; a < graph_.arcs(); ++a) {
      if (of_arcs_[a] != Shortcuts::none &&
          !add_if_tied(of_arcs_[a], grid_.scaled(graph_.length(a)), 1))
        of_arcs_[a] = Shortcuts::none;
    }
    Arc kept = 0;
    for (Node v = 0; v < graph_.nodes(); ++v) {
      for (Arc i = std::exchange(part_starts_[v], kept); i < part_starts_[v + 1]; ++i) {
        const Shortcut in = shortcuts_[parts_[i].in];
        const Shortcut out = shortcuts_[parts_[i].out];
        if (add_if_tied(parts_[i].whole, in.length + out.length, in.paths * out.paths))
          parts_[kept++] = parts_[i];
      }
    }
    part_starts_[graph_.nodes()] = kept;
    parts_.resize(kept);
    return std::all_of(shortcuts_.begin(), shortcuts_.end(),
                       [](const Shortcut& shortcut) { return shortcut.paths < most_paths; });
  }

  const Graph& graph_;
  LengthGrid grid_;
  Buffer<ShortcutIndex> starts_;
  Buffer<Shortcut> shortcuts_;
  Buffer<Arc> part_starts_;
  Buffer<ShortcutPart> parts_;
  Buffer<ShortcutIndex> of_arcs_;
};

}  // namespace

Obstacle Shortcuts::count(const Graph& graph, const Hierarchy& hierarchy, const Query& query,
                          std::uint64_t bytes) {
  assert(hierarchy.up.arcs() + hierarchy.down.arcs() < none);
  const std::uint64_t own =
      (hierarchy.up.arcs() + hierarchy.down.arcs()) * (sizeof(Shortcut) + sizeof(double)) +
      graph.arcs() * sizeof(ShortcutIndex);
  if (own > bytes) return Obstacle::memory;
  return ShortcutCounter(graph, hierarchy, query)
      .fill(*this, !query.distances_only, (bytes - own) / sizeof(ShortcutPart));
}

void Shortcuts::unpack(const Graph& graph, Node first, Node end, std::span<double> flows,
                       double* nodes, double* arcs) const {
  for (Node v = end; v-- > first;) {
    double through = 0;
    for (Arc i = part_starts[v]; i < part_starts[v + 1]; ++i) {
      const auto [whole, in, out] = parts[i];
      if (flows[whole] == 0) continue;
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
