#include "paths/brandes/dag.hpp"

namespace betwixt {

void Dag::finish_single(bool with_visits) {
  arc_lanes.resize(dag_arcs.size());
  std::fill(arc_lanes.begin(), arc_lanes.end(), 1);
  visits.resize(with_visits ? reached.size() : 1);
  for (std::size_t i = 0; i < visits.size(); ++i)
    visits[i] = {1, compact ? static_cast<Slot>(i) : reached[i]};
  if (levels.size() > 1) return;
  levels.push_back({1, 0, 1});
  end_level();
}

void Dag::prune(std::span<Lanes> needed) {
  assert(arc_lanes.size() == dag_arcs.size() && !pruned);
  DagArc* const ends = dag_arcs.data();
  Lanes* const lanes = arc_lanes.data();
  Arc* const arcs = graph_arcs.empty() ? nullptr : graph_arcs.data();
  // The kept arcs are compacted towards the end of the list.
  std::size_t first = dag_arcs.size();
  const auto sift = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = end; i-- > begin;) {
      const DagArc dag_arc = ends[i];
      const Lanes kept = lanes[i] & needed[dag_arc.head];
      needed[dag_arc.tail] |= kept;
      ends[first - 1] = dag_arc;
      lanes[first - 1] = kept;
      if (arcs != nullptr) arcs[first - 1] = arcs[i];
      first -= static_cast<std::size_t>(kept != 0);
    }
    return first;
  };
  const std::size_t from_sources = level_count() == 0 ? 0 : levels[1].first_dag_arc;
  const std::size_t later = sift(from_sources, dag_arcs.size());
  visits.clear();
  levels = {{0, sift(0, from_sources), 0}, {0, later, 0}, {0, dag_arcs.size(), reached.size()}};
  list_survivors(needed);
}

void Dag::list_survivors(std::span<const Lanes> needed) {
  pruned = true;
  if (compact) return;
  survivors.resize(reached.size() + 1);
  std::size_t count = 0;
  // When many nodes were reached, the passes are faster over rows in memory order.
  const bool in_order = reached.size() > needed.size() / 8;
  for (std::size_t i = 0, end = in_order ? needed.size() : reached.size(); i < end; ++i) {
    const Node v = in_order ? static_cast<Node>(i) : reached[i];
    survivors[count] = v;
    count += static_cast<std::size_t>(needed[v] != 0);
  }
  survivors.resize(count);
}

void Dag::take_part_of(const Dag& whole, std::span<Lanes> needed, std::span<const Node> sources) {
  assert(compact && !whole.pruned);
  clear();
  // The arcs are listed outward from the sources, so near targets need only a prefix of them.
  std::size_t count = whole.levels.back().first_dag_arc;
  while (count > 0 && (whole.arc_lanes[count - 1] & needed[whole.dag_arcs[count - 1].head]) == 0)
    --count;
  dag_arcs.append(std::span(whole.dag_arcs).first(count));
  arc_lanes.append(std::span(whole.arc_lanes).first(count));
  if (!whole.graph_arcs.empty()) graph_arcs.append(std::span(whole.graph_arcs).first(count));
  prune(needed);
  for (const Node source : sources) touch(source);
  for (DagArc& dag_arc : std::span(dag_arcs).subspan(levels[0].first_dag_arc))
    dag_arc = {touch(whole.node(dag_arc.tail)), touch(whole.node(dag_arc.head))};
}

}  // namespace betwixt
