#include "paths/methods/dissection/shortcuts.hpp"

#include <array>
#include <atomic>
#include <numeric>

#include "paths/hierarchy/elimination_tree.hpp"
#include "paths/hierarchy/tree_schedule.hpp"

namespace betwixt {
namespace {

LengthGrid grid_for(const Graph& graph, const Hierarchy& hierarchy, const Query& query) {
  double longest = 0;
  for (const Graph* const side : {&hierarchy.up, &hierarchy.down}) {
    for (const double length : side->lengths) longest = std::max(longest, length);
  }
  const double total = std::accumulate(graph.lengths.begin(), graph.lengths.end(), 0.0);
  return {graph, longest, std::min(total, 2.0 * hierarchy.height * longest), query.distances};
}

class ShortcutCounter {
 public:
  ShortcutCounter(const Graph& graph, const Hierarchy& hierarchy, const Query& query)
      : graph_(graph),
        hierarchy_(hierarchy),
        schedule_(hierarchy.parents),
        grid_(grid_for(graph, hierarchy, query)),
        starts_(tabulate(2 * std::size_t{graph.nodes()} + 1,
                         [&](std::size_t at) {
                           return static_cast<ShortcutIndex>(hierarchy.up.offsets[(at + 1) / 2] +
                                                             hierarchy.down.offsets[at / 2]);
                         })),
        shortcuts_(filled<Shortcut>(hierarchy.up.arcs() + hierarchy.down.arcs())) {
    parallel_for(graph.nodes(), hierarchy.up.grain(), [&](Node v) {
      ShortcutIndex next = starts_[2 * std::size_t{v}];
      for (const Graph* const side : {&hierarchy.up, &hierarchy.down}) {
        for (Arc a = side->offsets[v]; a < side->offsets[v + 1]; ++a)
          shortcuts_[next++] = {side->lengths[a], 0, side->heads[a]};
      }
    });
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
    of_arcs_ = filled<ShortcutIndex>(graph_.arcs());
    parallel_for(graph_.nodes(), graph_.grain(), [&](Node v) {
      for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
        const auto [lower, higher] = std::minmax(v, graph_.heads[a]);
        const std::span<const Shortcut> shortcuts = list(lower, lower == v);
        const auto found = std::ranges::lower_bound(shortcuts, higher, {}, &Shortcut::end);
        const bool ties =
            found != shortcuts.end() && found->end == higher && may_tie(graph_.length(a), *found);
        of_arcs_[a] = ties ? index(*found) : Shortcuts::none;
      }
    });
  }

  /// Returns false if there are more than `most` parts.
  bool find_parts(std::uint64_t most) {
    const Buffer<Node> depths = tree_depths(hierarchy_.parents);
    part_starts_ = filled<Arc>(std::size_t{graph_.nodes()} + 1);
    std::atomic<std::uint64_t> count = 0;
    // A node's parts grow with the square of its shortcuts.
    const std::size_t grain = 1 + hierarchy_.up.grain() * graph_.nodes() / (1 + shortcuts_.size());
    parts_ = collect<ShortcutPart>(graph_.nodes(), grain, [&](Node first, Node end, auto& parts) {
      FarShortcuts far;
      far.fill(std::vector(hierarchy_.height, Shortcuts::none));
      for (Node v = first; v < end && count + parts.size() <= most; ++v) {
        const std::size_t before = parts.size();
        add_parts(v, depths, far, parts);
        part_starts_[v + 1] = parts.size() - before;
      }
      count += parts.size();
    });
    std::partial_sum(part_starts_.begin(), part_starts_.end(), part_starts_.begin());
    return count <= most;
  }

  /// One node's shortcuts down and up, by the depth of their higher ends.
  using FarShortcuts = std::array<std::vector<ShortcutIndex>, 2>;

  /// Adds the parts through v, by the lower ends of their wholes.
  void add_parts(Node v, std::span<const Node> depths, FarShortcuts& far,
                 std::vector<ShortcutPart>& parts) const {
    std::array near = {list(v, true), list(v, false)};
    if (near[0].empty() || near[1].empty()) return;
    const auto enter = [&](bool present) {
      for (const bool up : {false, true}) {
        for (const Shortcut& shortcut : list(v, up))
          far[up][depths[shortcut.end]] = present ? index(shortcut) : Shortcuts::none;
      }
    };
    enter(true);
    while (!near[0].empty() || !near[1].empty()) {
      // A whole that leads up from its lower end begins with a shortcut down to v.
      const bool up = near[0].empty() || (!near[1].empty() && near[1][0].end <= near[0][0].end);
      const Shortcut& first = near[up][0];
      near[up] = near[up].subspan(1);
      const Node highest = list(v, up).back().end;
      for (const Shortcut& whole : list(first.end, up)) {
        if (whole.end > highest) break;
        const ShortcutIndex other = far[up][depths[whole.end]];
        if (other == Shortcuts::none || !may_tie(first.length + shortcuts_[other].length, whole))
          continue;
        parts.push_back({index(whole), up ? index(first) : other, up ? other : index(first)});
      }
      allow_interruption(list(first.end, up).size());
    }
    enter(false);
  }

  /// Calls on_arc for each arc that is a shortcut's path, and then on_part for each part
  /// after those that its two shortcuts consist of. No two threads have the same whole at once.
  template <class OnArc, class OnPart>
  void from_arcs_up(const OnArc& on_arc, const OnPart& on_part) {
    parallel_for(graph_.arcs(), light_grain, [&](Arc a) {
      if (of_arcs_[a] != Shortcuts::none) on_arc(a);
    });
    schedule_.update_ancestors(
        part_starts_,
        [&](Arc i) {
          return std::min(shortcuts_[parts_[i].in].end, shortcuts_[parts_[i].out].end);
        },
        [&](Arc i, Arc /*end*/) { on_part(parts_[i]); });
  }

  /// Recomputes the shortcuts' lengths from the edges, on the grid. Returns the largest error.
  double put_on_grid() {
    Buffer<double> errors = filled<double>(shortcuts_.size());
    std::atomic<double> largest = 0;
    const auto offer = [&](ShortcutIndex shortcut, double length, double error) {
      if (length == no_cutoff) return;
      const double rounded = grid_.rounded(length);
      error += rounded - length;
      for (double known = largest;
           known < std::abs(error) && !largest.compare_exchange_weak(known, std::abs(error));) {
      }
      if (rounded >= shortcuts_[shortcut].length) return;
      shortcuts_[shortcut].length = rounded;
      errors[shortcut] = error;
    };
    parallel_for(shortcuts_.size(), light_grain,
                 [&](std::size_t i) { shortcuts_[i].length = no_cutoff; });
    from_arcs_up([&](Arc a) { offer(of_arcs_[a], grid_.scaled(graph_.length(a)), 0); },
                 [&](ShortcutPart part) {
                   offer(part.whole, shortcuts_[part.in].length + shortcuts_[part.out].length,
                         errors[part.in] + errors[part.out]);
                 });
    return largest;
  }

  /// Drops the parts that do not tie after all. Returns false if a count comes near to overflowing.
  bool count_paths(Tolerance tolerance) {
    std::atomic<bool> overflows = false;
    std::atomic<bool> drops_parts = false;
    const auto add_if_tied = [&](ShortcutIndex shortcut, double length, double paths) {
      const bool tied = grid_.rounded(length) <= tolerance.limit(shortcuts_[shortcut].length);
      if (tied && (shortcuts_[shortcut].paths += paths) >= most_paths) overflows = true;
      return tied;
    };
    from_arcs_up(
        [&](Arc a) {
          if (!add_if_tied(of_arcs_[a], grid_.scaled(graph_.length(a)), 1))
            of_arcs_[a] = Shortcuts::none;
        },
        [&](ShortcutPart& part) {
          const Shortcut& in = shortcuts_[part.in];
          const Shortcut& out = shortcuts_[part.out];
          if (add_if_tied(part.whole, in.length + out.length, in.paths * out.paths)) return;
          part.whole = Shortcuts::none;
          drops_parts = true;
        });
    if (drops_parts) close_gaps();
    return !overflows;
  }

  void close_gaps() {
    Arc kept = 0;
    for (Node v = 0; v < graph_.nodes(); ++v) {
      for (Arc i = std::exchange(part_starts_[v], kept); i < part_starts_[v + 1]; ++i) {
        if (parts_[i].whole != Shortcuts::none) parts_[kept++] = parts_[i];
      }
    }
    part_starts_[graph_.nodes()] = kept;
    parts_.resize(kept);
  }

  const Graph& graph_;
  const Hierarchy& hierarchy_;
  TreeSchedule schedule_;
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
