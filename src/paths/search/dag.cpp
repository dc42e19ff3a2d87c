#include "paths/search/dag.hpp"

namespace betwixt {

void Dag::finish_single(bool with_visits) {
  link_lanes.resize(links.size());
  std::fill(link_lanes.begin(), link_lanes.end(), 1);
  visits.resize(with_visits ? reached.size() : 1);
  for (std::size_t i = 0; i < visits.size(); ++i)
    visits[i] = {1, compact ? static_cast<Slot>(i) : reached[i]};
  if (levels.size() > 1) return;
  levels.push_back({1, 0, 1});
  end_level();
}

void Dag::prune(std::span<Lanes> needed) {
  assert(link_lanes.size() == links.size() && !pruned);
  Link* const ends = links.data();
  Lanes* const lanes = link_lanes.data();
  Arc* const arcs = link_arcs.empty() ? nullptr : link_arcs.data();
  // The links that stay gather at the end.
  std::size_t first = links.size();
  const auto sift = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = end; i-- > begin;) {
      const Link link = ends[i];
      const Lanes kept = lanes[i] & needed[link.head];
      needed[link.tail] |= kept;
      ends[first - 1] = link;
      lanes[first - 1] = kept;
      if (arcs != nullptr) arcs[first - 1] = arcs[i];
      first -= static_cast<std::size_t>(kept != 0);
    }
    return first;
  };
  const std::size_t from_sources = level_count() == 0 ? 0 : levels[1].first_link;
  const std::size_t later = sift(from_sources, links.size());
  visits.clear();
  levels = {{0, sift(0, from_sources), 0}, {0, later, 0}, {0, links.size(), reached.size()}};
  list_survivors(needed);
}

void Dag::list_survivors(std::span<const Lanes> needed) {
  pruned = true;
  if (compact) return;
  survivors.resize(reached.size() + 1);
  std::size_t count = 0;
  // Many rows are quicker in the order in which they lie.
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
  // A search goes outward, so near nodes need only the start of its list.
  std::size_t count = whole.levels.back().first_link;
  while (count > 0 && (whole.link_lanes[count - 1] & needed[whole.links[count - 1].head]) == 0)
    --count;
  links.append(std::span(whole.links).first(count));
  link_lanes.append(std::span(whole.link_lanes).first(count));
  if (!whole.link_arcs.empty()) link_arcs.append(std::span(whole.link_arcs).first(count));
  prune(needed);
  for (const Node source : sources) touch(source);
  for (Link& link : std::span(links).subspan(levels[0].first_link))
    link = {touch(whole.node(link.tail)), touch(whole.node(link.head))};
}

}  // namespace betwixt
