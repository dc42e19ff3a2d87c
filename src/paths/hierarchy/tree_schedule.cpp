#include "paths/hierarchy/tree_schedule.hpp"

#include "paths/hierarchy/elimination_tree.hpp"

namespace betwixt {

TreeSchedule::TreeSchedule(std::span<const Node> parents) {
  const auto n = static_cast<Node>(parents.size());
  const Node small = std::max<Node>(n / 256, 1024);
  const Buffer<Node> sizes = subtree_sizes(parents);
  // Only the large subtrees and their children can have a parent in another task.
  std::vector<Node> exits;
  for (Node end = n, task_end = n; end > 0;) {
    const bool large = sizes[end - 1] > small;
    if (parents[end - 1] != no_node) exits.push_back(end - 1);
    end -= large ? 1 : sizes[end - 1];
    if (end > 0 && large == (sizes[end - 1] > small) && (large || task_end - end < small)) continue;
    starts_.push_back(std::exchange(task_end, end));
  }
  std::ranges::sort(starts_);
  std::vector<Node> stage_of(starts_.size() - 1);
  for (std::size_t i = exits.size(); i-- > 0;) {
    const Node own = task_of(exits[i]);
    const Node above = task_of(parents[exits[i]]);
    if (above != own) stage_of[above] = std::max(stage_of[above], stage_of[own] + 1);
  }
  for (Node task = 0; task < stage_of.size(); ++task) {
    stages_.resize(std::max<std::size_t>(stages_.size(), stage_of[task] + 1));
    stages_[stage_of[task]].push_back(task);
  }
}

}  // namespace betwixt
