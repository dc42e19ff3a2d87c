#include "paths/brandes/sweep.hpp"

#include <numeric>

#include "paths/brandes/decay.hpp"
#include "paths/brandes/far_end.hpp"
#include "paths/brandes/passes.hpp"
#include "support/interruption.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

template <class Values>
auto or_null(Values& values) -> decltype(values.data()) {
  return values.empty() ? nullptr : values.data();
}

/// The number of lanes whose 16-bit path counts fill a cache line.
constexpr unsigned lean_lanes = 4 * line_lanes;

}  // namespace

Sweep::Sweep(const SweepSetup& setup, const WorkerState& state)
    : setup_(setup),
      query_(setup.task.query),
      memory_(setup.memory()),
      prepared_(setup.task.swept.prepared()),
      team_(state.team),
      scope_(setup.scope),
      sum_bytes_(setup.task.resources.sums),
      affordable_(left_of(state.memory, setup.fixed_bytes())),
      comfortable_(
          std::min(affordable_, left_of(setup.task.resources.comfortable, setup.extra.total()))) {
  for (const unsigned lanes : {setup.lanes, setup.task.context.lanes, setup.fixed_width}) {
    if (lanes != 0) most_lanes_ = lanes;
    lanes_fixed_ |= lanes != 0;
  }
  if (const Halo* const halo = setup.task.swept.halo()) scope_.halo = &halo_.emplace(*halo, team_);
  batch_.simd = scope_.simd;
  batch_.halo = scope_.halo;
  batch_.source_weights = source_weights_.data();
  batch_.target_weights = or_null(prepared_.target_weights);
  batch_.trips = query_.trips ? destinations_.data() : nullptr;
  batch_.nonuniform_terms = query_.nonuniform || query_.trips || query_.decay.applies();
  batch_.copies = or_null(prepared_.copies);
  batch_.pendant_sources = or_null(prepared_.pendant_sources);
  batch_.leaves = or_null(setup.leaves);
  batch_.mirrored = !setup.task.swept.mirrored_arcs().empty();
  batch_.hop_cap = query_.hop_cap;
  batch_.shares_arcs = state.shares_sums;
  if (scope_.halo == nullptr) batch_.overflows = &overflows_;
  if (!setup.starts_lean) return;
  lean_ = true;
  widest_tile_ = line_lanes;
  most_lanes_ = std::min(most_lanes_, lean_lanes);
}

void Sweep::start_afresh() {
  search_.reset();
  for (Buffer<double>* const rows : {&paths_, &sums_, &depths_, &decay_, &paths_by_hops_})
    *rows = Buffer<double>();
  band_lanes_ = Buffer<Lanes>();
  band_paths_ = Dag{.compact = true};
  if (query_.has_passes_by_radius()) band_paths_.slots.resize(scope_.graph.nodes());
  search_ = (lean_ ? setup_.lean_search : setup_.search)(scope_);
  batch_.dag = &search_->dag;
}

bool Sweep::make_room_for_sums(std::uint64_t bytes) {
  const std::uint64_t more = left_of(bytes, sum_bytes_);
  if (more == 0) return true;
  if (more + dag().bytes() + paths_.bytes() + sums_.bytes() > affordable_) return false;
  sum_bytes_ += more;
  affordable_ -= more;
  comfortable_ = std::min(comfortable_, affordable_);
  return true;
}

/// Wide rows pay only if sources share visits, so an occasional batch measures the sharing.
unsigned Sweep::preferred_lanes() {
  probing_ = !lanes_fixed_ && (runs_ < 2 || runs_ % 64 == 0);
  ++runs_;
  if (lanes_fixed_ || probing_ || visits_ == 0) return most_lanes_;
  const double sharing = lane_visits_ / visits_;
  return std::min(most_lanes_, sharing < 1.6 ? 8U : sharing < 3.5 ? 16U : sharing < 6 ? 32U : 64U);
}

void Sweep::run(std::uint64_t first, std::uint64_t end,
                const std::function<void(std::uint64_t)>& use) {
  // Make the search only now, so that the worker's own thread is the first to touch its memory.
  if (!search_) start_afresh();
  const unsigned lanes = preferred_lanes();
  if (setup_.fixed_width != 0) search_->expect(prepared_.sources.subspan(first, end - first));
  while (first < end) {
    const auto count =
        static_cast<unsigned>(std::min<std::uint64_t>({end - first, lanes, most_lanes_}));
    if (search(first, count)) {
      use(first);
      allow_interruption(dag().reached.size());
      first += count;
    } else if (take_less_memory(count)) {
      start_afresh();
    } else {
      fail(
          "out of memory: the search from one source needs more than the {} that is left for it. "
          "{}",
          show_size(affordable_), setup_.task.context.memory.advice);
    }
  }
}

bool Sweep::take_less_memory(unsigned count) {
  const bool wide = batch_.tile > line_lanes;
  if (wide || (!lean_ && setup_.can_be_lean(affordable_))) {
    lean_ |= !wide;
    widest_tile_ = line_lanes;
    most_lanes_ = std::min(most_lanes_, lean_lanes);
    return true;
  }
  most_lanes_ = std::bit_ceil(count) / 2;
  return count > 1;
}

void Sweep::take_sources(std::uint64_t first, unsigned count) {
  const SweptGraph& swept = setup_.task.swept;
  std::array<std::uint64_t, max_lanes> indices{};
  std::iota(indices.begin(), indices.begin() + count, first);
  // Replicated graphs are numbered in BFS order, so sorted sources share more levels in a tile.
  if (batch_.hop_cap != 0 && scope_.halo == nullptr) {
    std::ranges::sort(indices.begin(), indices.begin() + count, {},
                      [&](std::uint64_t index) { return swept.source(index); });
  }
  for (unsigned lane = 0; lane < count; ++lane) {
    const Node planned = swept.planned_source(indices[lane]);
    sources_[lane] = swept.source(indices[lane]);
    source_weights_[lane] = prepared_.as_source(planned);
    if (batch_.trips != nullptr) destinations_[lane] = swept.destinations(planned);
  }
  batch_.sources = std::span(sources_).first(count);
}

bool Sweep::search(std::uint64_t first, unsigned count) {
  take_sources(first, count);
  batch_.width = setup_.fixed_width != 0 ? setup_.fixed_width : width_for(count);
  batch_.tile = std::min(memory_.tile_for(batch_.width), widest_tile_);
  const std::uint64_t copies = lean_ ? 1 : memory_.dag_copies();
  const MemoryAllowance allowance{
      (count > line_lanes && !lean_ ? comfortable_ : affordable_) / copies,
      memory_.row_bytes(batch_.tile) / copies};
  if (!search_->run(batch_.sources, batch_.width, allowance)) return false;
  batch_.rows = dag().compact ? dag().reached.size() : scope_.graph.nodes();
  if (probing_) {
    std::array<double, 2> visits = {static_cast<double>(dag().visits.size()), 0};
    for (const Visit& visit : dag().visits) visits[1] += std::popcount(visit.lanes);
    team_.add_up<double>(visits);
    visits_ += visits[0];
    lane_visits_ += visits[1];
  }
  // When pairs are counted from one end, prune the DAG arcs that lead to no target of this unit.
  // That is about half of them, because the outer nodes are in the late units. But a pruned DAG
  // has no visits, which the distances are read from.
  const bool one_end = !prepared_.source_units.empty();
  const bool prunes = one_end && !query_.distances;
  if (one_end && query_.bands.count == 0) weigh_earlier_targets();
  if (!search_->finish(prunes ? target_weights_.data() : nullptr, scope_.graph.nodes()))
    return false;
  if (batch_.leaves != nullptr) put_sinks_last();
  search_->dag.credit(scope_.credited_arcs);
  return true;
}

void Sweep::mark_sources(const Dag& paths, bool mark) {
  for (const Node source : batch_.sources) {
    if (source != no_node) is_source_[paths.slot(source)] = mark;
  }
}

void Sweep::put_sinks_last() {
  const auto leads_on = [&](Node v) {
    return scope_.graph.degree(v) != 0 || batch_.leaves[v] != 0;
  };
  Buffer<Node>& reached = search_->dag.reached;
  batch_.sinks = static_cast<std::size_t>(
      reached.end() - std::stable_partition(reached.begin(), reached.end(), leads_on));
}

void Sweep::weigh_earlier_targets() {
  const std::span<const Node> units = prepared_.source_units;
  const Node unit = units[sources_[0]];
  assert(units[batch_.sources.back()] == unit);
  target_weights_.resize(units.size());
  batch_.target_weights = target_weights_.data();
  for (const Node v : dag().reached)
    target_weights_[v] = prepared_.times_a_target(v, unit) * prepared_.as_target(v);
}

std::vector<Band> Sweep::find_bands(std::span<const double> radii) {
  batch_.target_weights = or_null(prepared_.target_weights);
  std::vector<Band> bands = bands_within(batch_, radii, band_lanes_);
  if (!prepared_.source_units.empty()) weigh_earlier_targets();
  return bands;
}

void Sweep::accumulate(std::span<const Pass> passes, const Band& band) {
  batch_.target_lanes = band.lanes;
  // Use the whole DAG: a partitioned rank cannot tell which arcs lead into the band, and a lean
  // sweep stores no arcs.
  if (scope_.halo != nullptr || lean_) return accumulate(passes);
  const Dag& whole = dag();
  const double* const weights = batch_.target_weights;
  band_needed_.resize(batch_.rows);
  for (std::size_t i = 0; i < whole.reached.size(); ++i) {
    const Node v = whole.reached[i];
    const std::size_t slot = whole.compact ? i : v;
    band_needed_[slot] = weights == nullptr || weights[v] > 0 ? band.lanes[slot] : 0;
  }
  band_paths_.take_part_of(whole, band_needed_, batch_.sources);
  band_targets_.clear();
  for (const Node v : band_paths_.reached) band_targets_.push_back(band.lanes[whole.slot(v)]);
  Batch part = batch_;
  part.target_lanes = band_targets_.data();
  part.rows = band_targets_.size();
  run_passes(part, band_paths_, passes);
}

void Sweep::accumulate(std::span<const Pass> passes) {
  run_passes(batch_, search_->dag, passes);
}

void Sweep::run_passes(Batch batch, Dag& paths, std::span<const Pass> passes) {
  batch.dag = &paths;
  const std::size_t cells = batch.rows * std::max(batch.tile, min_width);
  paths_.resize(cells);
  sums_.resize(cells * (batch.hop_cap + 1));
  is_source_.resize(batch.rows);
  if (memory_.marks_depths()) depths_.resize(cells);
  if (query_.decay.applies()) find_decay(paths, query_.decay, decay_, scope_.simd);
  if (memory_.counts_hops()) paths_by_hops_.resize(sums_.size());
  batch.fetch_ahead = sums_.bytes() > 4 * mebibyte;
  batch.paths_by_hops = paths_by_hops_.data();
  batch.paths = paths_.data();
  batch.sums = sums_.data();
  batch.is_source = is_source_.data();
  batch.depths = or_null(depths_);
  batch.decay = or_null(decay_);
  if (scope_.halo != nullptr) {
    halo_arcs_.mark(*scope_.halo, paths);
    batch.halo_arcs = &halo_arcs_;
  }
  paths.pad();
  const bool has_work = !passes.empty() && paths.level_count() > 0;
  if (has_work && batch.hop_cap != 0) return accumulate_from_far_end(batch, passes.front());
  mark_sources(paths, true);
  const bool overflow = has_work && !betwixt::accumulate(batch, passes);
  mark_sources(paths, false);
  if (on_any_rank(scope_.halo, overflow)) refuse_overflow(query_.stress);
}

}  // namespace betwixt
