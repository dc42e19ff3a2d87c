#include "paths/sweep.hpp"

#include <numeric>

#include "paths/search/dead_ends.hpp"
#include "support/memory.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// What a search keeps for every node, whether it reaches it or not.
constexpr std::uint64_t state_per_node = 40;

/// Left to itself a rank stays under a gigabyte, or in proportion to a larger graph.
std::uint64_t modest_memory(const Graph& graph) {
  return std::max(900 * mebibyte, 150 * (graph.nodes() + graph.edges()));
}

}  // namespace

Sweep::Sweep(const Setting& setting, Space& space, const SweepOptions& options)
    : setting_(setting),
      space_(space),
      options_(options),
      scope_{space.graph(), space.halo(), options.cutoff, options.edges, options.distances_only},
      most_lanes_(setting.lanes != 0 ? setting.lanes : max_lanes),
      lanes_fixed_(setting.lanes != 0) {
  const Graph& graph = scope_.graph;
  const std::uint64_t fixed = options.other_bytes + state_per_node * graph.nodes();
  const std::uint64_t rows = row_sets() + (graph.weighted ? 6U : 0U);
  const std::uint64_t one_source =
      graph.nodes() *
          (rows * min_width * sizeof(double) + border_bytes() + sizeof(Visit) + sizeof(Node)) +
      graph.edges() * ((graph.weighted ? 32U : 16U) + (options.edges ? 8U : 0U));
  setting.require(fixed + (options.cutoff == no_cutoff ? one_source : 0),
                  "the search and its scores");
  affordable_ = setting.spare(fixed);
  const std::uint64_t modest = modest_memory(graph);
  const std::uint64_t taken = std::min(resident_memory() + fixed, modest / 2);
  comfortable_ = setting.memory_given ? affordable_ : std::min(affordable_, modest - taken);

  choose_search(one_source);
  batch_.halo = scope_.halo;
  batch_.source_weights = source_weights_.data();
  batch_.target_weights = space.target_weights();
  batch_.copies = space.copies();
  batch_.feeders = space.has_feeders();
  start_afresh();
}

void Sweep::choose_search(std::uint64_t needed) {
  const Graph& graph = scope_.graph;
  make_search_ = graph.weighted ? weighted_search : breadth_first_search;
  if (!options_.any_levels || options_.cutoff != no_cutoff || scope_.halo != nullptr) return;
  const auto afford = [&](std::uint64_t extra) {
    if (extra + needed > comfortable_ / 2) return false;
    comfortable_ -= extra;
    affordable_ -= extra;
    return true;
  };
  if (suits_chain_search(graph) && afford(chain_bytes(scope_))) {
    make_search_ = chain_search;
  } else if (graph.directed && !graph.weighted && afford(dead_end_bytes(scope_))) {
    make_search_ = dead_end_search;
    if (options_.edges || options_.endpoints) return;
    leaves_ = cut_leaves(scope_.graph, space_.target_weights());
    batch_.leaves = leaves_.data();
  }
}

void Sweep::start_afresh() {
  search_.reset();
  paths_ = Buffer<double>();
  sums_ = Buffer<double>();
  depths_ = Buffer<double>();
  search_ = make_search_(scope_);
  batch_.dag = &search_->dag;
}

bool Sweep::yield(std::uint64_t bytes) {
  if (bytes + dag().bytes() + paths_.bytes() + sums_.bytes() > affordable_) return false;
  affordable_ -= bytes;
  comfortable_ = std::min(comfortable_, affordable_);
  return true;
}

/// Wide rows pay only where sources share visits, so a batch now and then measures how much they
/// do.
unsigned Sweep::preferred_lanes() {
  probing_ = !lanes_fixed_ && (runs_ < 2 || runs_ % 64 == 0);
  ++runs_;
  if (lanes_fixed_ || probing_ || visits_ == 0) return most_lanes_;
  const double sharing = lane_visits_ / visits_;
  return std::min(most_lanes_, sharing < 1.6 ? 8U : sharing < 3.5 ? 16U : sharing < 6 ? 32U : 64U);
}

void Sweep::run(std::uint64_t first, std::uint64_t end,
                const std::function<void(std::uint64_t, unsigned)>& use) {
  const unsigned lanes = preferred_lanes();
  while (first < end) {
    const auto count =
        static_cast<unsigned>(std::min<std::uint64_t>({end - first, lanes, most_lanes_}));
    if (search(first, count)) {
      use(first, count);
      first += count;
    } else if (count > 1) {
      most_lanes_ = std::bit_ceil(count) / 2;
      start_afresh();
    } else {
      fail(
          "out of memory: the search from one source needs more than the {} that is left for it. "
          "{}",
          show_size(affordable_), setting_.memory_advice());
    }
  }
}

std::uint64_t Sweep::row_sets() const {
  return options_.distances_only ? 0 : options_.linear ? 3 : 2;
}

std::uint64_t Sweep::border_bytes() const {
  return scope_.halo != nullptr ? Border::bytes_per_slot : 0;
}

bool Sweep::search(std::uint64_t first, unsigned count) {
  for (unsigned lane = 0; lane < count; ++lane) {
    sources_[lane] = space_.source(first + lane);
    source_weights_[lane] = space_.source_weight(first + lane);
  }
  batch_.sources = std::span(sources_).first(count);
  batch_.width = width_for(count);
  batch_.slab = std::min(batch_.width, slab_lanes);
  const Allowance allowance{count > line_lanes ? comfortable_ : affordable_,
                            row_sets() * batch_.slab * sizeof(double) + border_bytes()};
  if (!search_->run(batch_.sources, batch_.width, allowance)) return false;
  if (probing_) {
    std::array<double, 2> tally = {static_cast<double>(dag().visits.size()), 0};
    for (const Visit& visit : dag().visits) tally[1] += std::popcount(visit.lanes);
    if (scope_.halo != nullptr) scope_.halo->world().add_up<double>(tally);
    visits_ += tally[0];
    lane_visits_ += tally[1];
  }
  if (!leaves_.empty()) put_sinks_last();
  if (!space_.units().empty()) keep_earlier_targets(space_.units()[sources_[0]]);
  return true;
}

void Sweep::put_sinks_last() {
  const auto leads_on = [&](Node v) { return scope_.graph.degree(v) != 0 || leaves_[v] != 0; };
  Buffer<Node>& reached = search_->dag.reached;
  batch_.sinks = static_cast<std::size_t>(reached.end() -
                                          std::partition(reached.begin(), reached.end(), leads_on));
}

/// A pair is swept from its later end alone and counts twice. The paths that then lead to no target
/// are cut from the DAG, and since the outer nodes come late, that is about half of it.
void Sweep::keep_earlier_targets(std::uint64_t unit) {
  Dag& found = search_->dag;
  const std::span<const Node> units = space_.units();
  const double* const weights = space_.target_weights();
  target_weights_.resize(units.size());
  needed_.resize(units.size());
  batch_.target_weights = target_weights_.data();
  for (const Node v : found.reached) {
    const int times = (units[v] <= unit ? 1 : 0) + (units[v] < unit ? 1 : 0);
    target_weights_[v] = times * (weights == nullptr ? 1 : weights[v]);
    needed_[found.slot(v)] = times > 0 ? ~Lanes{0} : 0;
  }
  found.prune(needed_);
}

void Sweep::accumulate(std::span<const Pass> passes) {
  batch_.rows = dag().compact ? dag().reached.size() : scope_.graph.nodes();
  const std::size_t cells = batch_.rows * batch_.slab;
  paths_.resize(cells);
  sums_.resize(cells);
  if (options_.linear) depths_.resize(cells);
  batch_.fetch_ahead = paths_.bytes() > 4 * mebibyte;
  batch_.paths = paths_.data();
  batch_.sums = sums_.data();
  batch_.depths = depths_.data();
  if (scope_.halo != nullptr) {
    border_.mark(*scope_.halo, dag());
    batch_.border = &border_;
  }
  // The passes test links 64 at a time, and may read past the last.
  search_->dag.link_lanes.reserve(dag().link_lanes.size() + 64);
  const bool overflow =
      !passes.empty() && dag().level_count() > 0 && !betwixt::accumulate(batch_, passes);
  if (on_any_rank(scope_.halo, overflow)) refuse_overflow();
}

}  // namespace betwixt
