// The search on unweighted graphs: up to 64 breadth-first searches in one, on bit masks.
#include "paths/frontier.hpp"
#include "paths/search.hpp"

namespace betwixt {
namespace {

class BreadthFirst final : public Search {
 public:
  explicit BreadthFirst(const SearchScope& scope)
      : scope_(scope), frontier_(scope.graph.nodes(), scope.halo) {
    dag.compact = scope.cutoff != no_cutoff;
    if (dag.compact) dag.slots.resize(scope.graph.nodes());
  }

  bool run(std::span<const Node> sources, unsigned /*width*/, Allowance allowance) override {
    frontier_.forget(dag.reached);
    dag.clear();
    allowance_ = allowance;
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      if (sources[lane] != no_node) frontier_.arrive(sources[lane], Lanes{1} << lane);
    }
    for (std::size_t depth = 0;; ++depth) {
      const bool last = static_cast<double>(depth + 1) > scope_.cutoff;
      const Step step = agree(scope_.halo, add_level(last));
      if (step == Step::out_of_room) return false;
      if (step == Step::finished) break;
      dag.end_level();
      if (last) break;
    }
    if (dag.compact) {
      for (Visit& visit : dag.visits) visit.slot = dag.slot(visit.slot);
      for (Slot& slot : dag.link_slots) slot = dag.slot(slot);
    }
    return true;
  }

 private:
  /// Until the search ends, the slots of visits and links hold nodes.
  Step add_level(bool last) {
    const Level start = dag.levels.back();
    frontier_.advance([&](Node v, Lanes lanes, bool first) {
      dag.visits.push_back({lanes, v, 0});
      if (!first) return;
      dag.reached.push_back(v);
      if (dag.compact) dag.slots[v] = static_cast<Slot>(dag.reached.size());
    });
    if (dag.visits.size() == start.first_visit) return Step::finished;
    if (last) return fits() ? Step::continuing : Step::out_of_room;

    // Room is checked every few visits, since one level can hold most of the links.
    constexpr std::size_t group = 512;
    for (std::size_t at = start.first_visit; at < dag.visits.size(); at += group) {
      const std::span<Visit> visits(dag.visits.data() + at, std::min(group, dag.visits.size() - at));
      const std::size_t first_link = dag.link_slots.size();
      scope_.edges ? add_links<true>(visits) : add_links<false>(visits);
      if (!fits()) return Step::out_of_room;
      const Lanes* const lanes = dag.link_lanes.data() + first_link;
      frontier_.arrive(std::span(dag.link_slots).subspan(first_link),
                       [lanes](std::size_t i) { return lanes[i]; });
    }
    return Step::continuing;
  }

  template <bool WithPlaces>
  void add_links(std::span<Visit> visits) {
    const Arc* const offsets = scope_.graph.offsets.data();
    const Node* const heads = scope_.graph.heads.data();
    std::size_t count = dag.link_slots.size();
    std::size_t most = count;
    for (const Visit& visit : visits) {
      __builtin_prefetch(heads + offsets[visit.slot]);
      most += offsets[visit.slot + 1] - offsets[visit.slot];
    }
    resize_links(most);
    const Lanes* const seen = frontier_.seen();
    Slot* const slots = dag.link_slots.data();
    Lanes* const lanes = dag.link_lanes.data();
    std::uint32_t* const places = dag.link_places.data();
    for (Visit& visit : visits) {
      const std::size_t before = count;
      const Lanes here = visit.lanes;
      const Node* const list = heads + offsets[visit.slot];
      const auto degree = static_cast<Node>(offsets[visit.slot + 1] - offsets[visit.slot]);
      // Every arc is written and only links are kept, since a branch here cannot be predicted.
      for (Node place = 0; place < degree; ++place) {
        const Node head = list[place];
        const Lanes onward = here & ~seen[head];
        slots[count] = head;
        lanes[count] = onward;
        if constexpr (WithPlaces) places[count] = place;
        count += static_cast<std::size_t>(onward != 0);
      }
      visit.links = static_cast<std::uint32_t>(count - before);
    }
    resize_links(count);
  }

  void resize_links(std::size_t count) {
    dag.link_slots.resize(count);
    dag.link_lanes.resize(count);
    if (scope_.edges) dag.link_places.resize(count);
  }

  [[nodiscard]] bool fits() const {
    const std::uint64_t rows = dag.compact ? dag.reached.size() : scope_.graph.nodes();
    return dag.bytes() + rows * allowance_.row_bytes <= allowance_.bytes;
  }

  SearchScope scope_;
  Frontier<Lanes> frontier_;
  Allowance allowance_;
};

}  // namespace

std::unique_ptr<Search> breadth_first_search(const SearchScope& scope) {
  return std::make_unique<BreadthFirst>(scope);
}

}  // namespace betwixt
