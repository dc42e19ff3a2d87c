#include "paths/methods/label_correcting/scattered.hpp"
#include "support/interruption.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/methods/label_correcting/scattered.cpp"
#include <hwy/foreach_target.h>

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

namespace {

/// Relaxes `steps`, and keeps those that lowered their head's due_at, with it as their length.
template <std::size_t Width>
void relax_steps(ScatteredScans& scans) {
  using Ops = Vectors<double, Width>;
  constexpr std::size_t ahead = 8;
  Distances& state = scans.state;
  const auto beyond = Ops::all(first_length_beyond(state.scope.cutoff));
  double* const rows = state.dag.distances.data();
  double* const due_at = scans.due_at.data();
  ScatteredScans::Step* const steps = scans.steps.data();
  const std::size_t count = scans.steps.size();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Slot later = steps[std::min(i + ahead, count - 1)].head;
    for (std::size_t lane = 0; lane < Width; lane += line_lanes)
      prefetch(rows + later * Width + lane);
    const auto [tail, head, length] = steps[i];
    auto least = Ops::all(no_cutoff);
    Lanes improved = 0;
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < Width / Ops::size; ++j) {
      const auto offer = Ops::load(rows + tail * Width, j) + Ops::all(length);
      const auto there = Ops::load(rows + head * Width, j);
      const auto better = hn::And(offer * Ops::all(worthwhile) < there, offer < beyond);
      Ops::store(Ops::pick(better, offer, there), rows + head * Width, j);
      least = hn::Min(least, Ops::pick(better, offer, Ops::all(no_cutoff)));
      improved |= Ops::lanes(better, j);
    }
    state.note_decrease(head, improved);
    const double due = hn::GetLane(hn::MinOfLanes(typename Ops::Tag(), least));
    steps[kept] = {tail, head, due};
    kept += static_cast<std::size_t>(due < due_at[head]);
    due_at[head] = std::min(due_at[head], due);
  }
  scans.steps.resize(kept);
}

}  // namespace

void relax_listed(ScatteredScans& scans) {
  with_width(scans.state.width, [&](auto width) HWY_ATTR { relax_steps<width>(scans); });
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(relax_listed);

ScatteredScans::ScatteredScans(Distances& searched)
    : state(searched),
      queue(bucket_width(state.scope.graph, 2)),
      due_at(state.scope.graph.nodes(), no_cutoff) {}

void ScatteredScans::add(Slot slot, double distance) {
  if (distance < due_at[slot]) queue.push(due_at[slot] = distance, slot);
}

bool ScatteredScans::relax() {
  const std::size_t most = state.scope.halo == nullptr ? SIZE_MAX : 2048;
  for (std::size_t scans = 0; !idle() && scans < most; scans += due_.size()) {
    if (state.dag.reached.size() > state.most_slots) return false;
    list_due_slots();
    state.scans += due_.size();
    list_steps();
    allow_interruption(steps.size());
    state.scope.simd.pick(HWY_DISPATCH_TABLE(relax_listed))(*this);
    for (const Step& step : steps) queue.push(step.length, step.head);
  }
  return true;
}

void ScatteredScans::list_due_slots() {
  due_.resize(due_at.size() + 1);
  std::size_t count = 0;
  const auto take = [&](Slot slot) {
    due_[count] = slot;
    count += static_cast<std::size_t>(std::exchange(due_at[slot], no_cutoff) != no_cutoff);
  };
  // Taking up to 32 slots at once is slightly out of order, but lets their rows be prefetched.
  for (std::optional<Slot> slot; count < 32 && (slot = queue.pop_in_order());) take(*slot);
  if (count == 0 && !idle()) queue.advance(take);
  due_.resize(count);
}

void ScatteredScans::list_steps() {
  const Graph& graph = state.scope.graph;
  const Halo* const halo = state.scope.halo;
  std::size_t count = 0;
  for (const Slot slot : due_) {
    const Arc first = graph.offsets[state.dag.reached[slot]];
    prefetch(graph.heads.data() + first);
    prefetch(graph.lengths.data() + first);
    count += graph.degree(state.dag.reached[slot]);
  }
  steps.resize(count);
  count = 0;
  for (const Slot slot : due_) {
    prefetch(state.row(slot));
    prefetch(state.row(slot) + state.width - 1);
    const Node v = state.dag.reached[slot];
    for (Arc a = graph.offsets[v], end = graph.offsets[v + 1]; a < end; ++a) {
      steps[count] = {slot, graph.heads[a], graph.lengths[a]};
      count += static_cast<std::size_t>(halo == nullptr || halo->owns(graph.heads[a]));
    }
  }
  steps.resize(count);
  for (Step& step : steps) {
    const Slot known = state.dag.slots[step.head];
    step.head = known != 0 ? known - 1 : state.touch(step.head);
  }
}

}  // namespace betwixt
#endif
