#include "paths/brandes/dag_arc_finder.hpp"

#include "support/interruption.hpp"
#include "support/quantities.hpp"

namespace betwixt {

DagArcFinder::DagArcFinder(const SearchScope& scope, std::span<Lanes> marks)
    : graph_(scope.graph),
      edges_(scope.edges),
      credited_arcs_(scope.credited_arcs),
      marks_(marks) {}

void DagArcFinder::start(const Dag& dag, std::size_t level, Lanes lanes) {
  assert(!dag.compact && lanes != 0);
  lanes_ = lanes;
  first_lane_ = static_cast<unsigned>(std::countr_zero(lanes));
  narrow_ = lanes >> first_lane_ <= UINT8_MAX;
  if (narrow_) narrow_marks_.resize(marks_.size());
  left_ = marked_ = {};
  if (level + 1 == dag.level_count()) return;
  left_ = dag.level(level);
  marked_ = dag.level(level + 1);
  // After a wide level, scanning back from the few heads reads far fewer arcs. But the passes are
  // slower on arcs not grouped by tail, and edge scores would need the reverse arc's number.
  from_heads_ = !graph_.directed && !edges_ && marked_.size() < left_.size() &&
                8 * arcs_of(marked_) < arcs_of(left_);
  if (from_heads_) std::swap(left_, marked_);
  mark(lanes);
}

Arc DagArcFinder::arcs_of(std::span<const Visit> visits) const {
  const std::size_t step = visits.size() / 256 + 1;
  Arc arcs = 0;
  for (std::size_t i = 0; i < visits.size(); i += step)
    arcs += (visits[i].lanes & lanes_) != 0 ? graph_.degree(visits[i].slot) : 0;
  return arcs * step;
}

void DagArcFinder::mark(Lanes lanes) {
  const auto fill = [&]<class Mark>(Mark* marks, unsigned shift) {
    for (const Visit visit : marked_)
      marks[visit.slot] = static_cast<Mark>((visit.lanes & lanes) >> shift);
  };
  narrow_ ? fill(narrow_marks_.data(), first_lane_) : fill(marks_.data(), 0);
}

Arc DagArcFinder::take_scans() {
  constexpr Arc enough = 4096;
  const std::size_t most = std::min<std::size_t>(left_.size(), 512);
  scans_.resize(most);
  const Arc* const offsets = graph_.offsets.data();
  Scan* const scans = scans_.data();
  std::size_t taken = 0;
  std::size_t count = 0;
  Arc arcs = 0;
  for (; taken < most && arcs < enough; ++taken) {
    const auto [all, v] = left_[taken];
    const Lanes lanes = all & lanes_;
    const Arc degree = lanes != 0 ? offsets[v + 1] - offsets[v] : 0;
    scans[count] = {lanes, offsets[v], static_cast<Node>(degree), v};
    count += static_cast<std::size_t>(degree != 0);
    arcs += degree;
  }
  scans_.resize(count);
  left_ = left_.subspan(taken);
  allow_interruption(taken + arcs);
  return arcs;
}

bool DagArcFinder::append_more(DagArcList& list, Lanes* leading) {
  if (left_.empty()) {
    mark(0);
    return false;
  }
  const std::size_t first = list.dag_arcs.size();
  list.resize_arcs(first + take_scans(), edges_);
  Lanes* const of_scans = from_heads_ ? nullptr : leading;
  list.resize_arcs(narrow_ ? scan(narrow_marks_.data(), list, first, of_scans)
                           : scan(marks_.data(), list, first, of_scans),
                   edges_);
  for (std::size_t i = first; from_heads_ && i < list.dag_arcs.size(); ++i) {
    std::swap(list.dag_arcs[i].tail, list.dag_arcs[i].head);
    if (leading != nullptr) leading[list.dag_arcs[i].tail] |= list.arc_lanes[i];
  }
  return true;
}

const DagArcList* DagArcFinder::next() {
  found_.resize_arcs(0, edges_);
  if (!append_more(found_)) return nullptr;
  found_.credit(credited_arcs_);
  found_.pad();
  return &found_;
}

template <class Mark>
std::size_t DagArcFinder::scan(const Mark* marks, DagArcList& list, std::size_t count,
                               Lanes* leading) const {
  if (marks_.size() * sizeof(Mark) > mebibyte) {
    return edges_ ? scan<true, true>(marks, list, count, leading)
                  : scan<false, true>(marks, list, count, leading);
  }
  return edges_ ? scan<true, false>(marks, list, count, leading)
                : scan<false, false>(marks, list, count, leading);
}

template <bool WithArcs, bool FetchAhead, class Mark>
[[gnu::noinline]] std::size_t DagArcFinder::scan(const Mark* marks, DagArcList& list,
                                                 std::size_t count, Lanes* leading) const {
  constexpr bool narrow = sizeof(Mark) == 1;
  const Node* const heads = graph_.heads.data();
  const Arc last_arc = graph_.arcs() - 1;
  DagArc* const dag_arcs = list.dag_arcs.data();
  Lanes* const arc_lanes = list.arc_lanes.data();
  Arc* const arcs = list.graph_arcs.data();
  const Lanes lowest = narrow ? Lanes{1} << first_lane_ : 1;
  for (const Scan visit : scans_) {
    Lanes any = 0;
    // Every arc is written and only DAG arcs are kept, since a branch here cannot be predicted.
    for (Arc a = visit.begin, end = a + visit.degree; a < end; ++a) {
      if constexpr (FetchAhead) prefetch(marks + heads[std::min(a + 32, last_arc)]);
      const Node head = heads[a];
      const Lanes lanes = visit.lanes & marks[head] * lowest;
      dag_arcs[count] = {visit.node, head};
      arc_lanes[count] = lanes;
      if constexpr (WithArcs) arcs[count] = a;
      count += static_cast<std::size_t>(lanes != 0);
      any |= lanes;
    }
    if (leading != nullptr) leading[visit.node] |= any;
  }
  return count;
}

}  // namespace betwixt
