#include "paths/methods/shortcut_tables.hpp"

namespace betwixt {

std::string_view why_no_hierarchy(const Profile& profile) {
  return profile.reductions.order == SourceOrder::dissection
             ? ""
             : "needs the dissection's order of the nodes, which this run's plan does not have";
}

void build_shortcut_tables(const PathTask& task,
                           const std::function<BuiltTables(std::uint64_t bytes)>& build) {
  const Communicator& world = task.context.world;
  const std::optional<Fill>& fill = task.profile.fill;
  if (!fill) throw Infeasible("the graph would need too many shortcuts");
  // Shortcuts save so much time that they may take all that is spare. Ranks share a second copy.
  const std::uint64_t bytes = world.min(task.spare().alone) / (world.size() > 1 ? 2 : 1);
  BuiltTables built{no_memory_for_tables};
  world.on_root([&] {
    if (fill->edges * (task.profile.directed ? 44 : 24) <= bytes) built = build(bytes);
  });
  std::string obstacle(built.obstacle);
  world.broadcast(obstacle);
  world.broadcast(built.worker_bytes);
  if (world.any(built.worker_bytes > task.spare().each)) obstacle = no_memory_for_tables;
  if (!obstacle.empty()) throw Infeasible(obstacle);
}

}  // namespace betwixt
