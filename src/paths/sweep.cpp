#include "paths/sweep.hpp"

#include <numeric>

#include "support/memory.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// What a search keeps for every node, whether it reaches it or not.
constexpr std::uint64_t state_per_node = 32;

/// Left to itself a rank stays under a gigabyte, or in proportion to a larger graph.
std::uint64_t modest_memory(const Graph& graph) {
  return std::max(900 * mebibyte, 150 * (graph.nodes() + graph.edges()));
}

}  // namespace

Sweep::Sweep(const Setting& setting, Space& space, const SweepOptions& options)
    : space_(space),
      options_(options),
      scope_{space.graph(), space.halo(), options.cutoff, options.edges, options.distances_only},
      most_lanes_(setting.lanes != 0 ? setting.lanes : max_lanes),
      lanes_fixed_(setting.lanes != 0) {
  const Graph& graph = scope_.graph;
  const std::uint64_t fixed = options.other_bytes + state_per_node * graph.nodes();
  const std::uint64_t rows = (options.several_passes ? 2U : 1U) + (graph.weighted ? 3U : 0U);
  const std::uint64_t one_source =
      graph.nodes() * (rows * min_width * sizeof(double) + sizeof(Visit) + sizeof(Node)) +
      graph.edges() * (graph.weighted ? 32 : 16);
  setting.require(fixed + (options.cutoff == no_cutoff ? one_source : 0), "the search and its scores");
  affordable_ = setting.spare(fixed);
  const std::uint64_t modest = modest_memory(graph);
  const std::uint64_t taken = std::min(resident_memory() + fixed, modest / 2);
  comfortable_ = setting.memory_given ? affordable_ : std::min(affordable_, modest - taken);

  batch_.offsets = graph.offsets.data();
  batch_.halo = scope_.halo;
  batch_.source_weights = source_weights_.data();
  batch_.target_weights = space.target_weights();
  batch_.copies = space.copies();
  start_afresh();
}

void Sweep::start_afresh() {
  search_.reset();
  paths_ = Buffer<double>();
  sums_ = Buffer<double>();
  search_ = scope_.graph.weighted ? weighted_search(scope_) : breadth_first_search(scope_);
  batch_.dag = &search_->dag;
}

void Sweep::yield(std::uint64_t bytes) {
  affordable_ -= std::min(affordable_, bytes);
  comfortable_ = std::min(comfortable_, affordable_);
}

/// Wide rows pay only where sources share visits, so a batch now and then measures how much they do.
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
  for (bool extended = false; first < end;) {
    const auto count = static_cast<unsigned>(std::min<std::uint64_t>(
        {end - first, extended ? min_width / 2 : lanes, most_lanes_}));
    const Outcome outcome = try_batch(first, count, extended);
    if (outcome == Outcome::done) {
      use(first, count);
      first += count;
    } else if (outcome == Outcome::overflow) {
      extended = true;
    } else if (count > 1) {
      most_lanes_ = std::bit_ceil(count) / 2;
      start_afresh();
    } else {
      fail("out of memory: the search from one source needs more than the {} that is left for it; "
           "raise --memory or use --layout partitioned",
           show_size(affordable_));
    }
  }
}

Sweep::Outcome Sweep::try_batch(std::uint64_t first, unsigned count, bool extended) {
  std::array<Node, max_lanes> sources{};
  for (unsigned lane = 0; lane < count; ++lane) {
    sources[lane] = space_.source(first + lane);
    source_weights_[lane] = space_.source_weight(first + lane);
  }
  batch_.width = std::max(min_width, std::bit_ceil(count));
  batch_.extended = extended;
  const std::uint64_t row_sets = options_.distances_only ? 0 : options_.several_passes ? 2 : 1;
  const Allowance allowance{count > min_width ? comfortable_ : affordable_,
                            row_sets * batch_.width * sizeof(double)};
  if (!search_->run(std::span(sources).first(count), batch_.width, allowance)) {
    return Outcome::out_of_room;
  }
  if (options_.distances_only) return Outcome::done;

  const Dag& found = dag();
  if (probing_) {
    std::array<double, 2> tally = {static_cast<double>(found.visits.size()), 0};
    for (const Visit& visit : found.visits) tally[1] += std::popcount(visit.lanes);
    if (scope_.halo != nullptr) scope_.halo->world().add_up<double>(tally);
    visits_ += tally[0];
    lane_visits_ += tally[1];
  }
  const std::size_t cells = (found.compact ? found.reached.size() : scope_.graph.nodes()) * batch_.width;
  paths_.resize(cells);
  if (options_.several_passes) sums_.resize(cells);
  batch_.paths = paths_.data();
  const bool overflow = !count_paths(batch_);
  return (scope_.halo != nullptr ? scope_.halo->world().any(overflow) : overflow) ? Outcome::overflow
                                                                                  : Outcome::done;
}

void Sweep::accumulate(const Pass& pass, bool last) {
  batch_.sums = last ? paths_.data() : sums_.data();
  bool overflow = !betwixt::accumulate(batch_, pass);
  if (batch_.extended && scope_.halo != nullptr) overflow = scope_.halo->world().any(overflow);
  if (overflow) refuse_overflow();
}

}  // namespace betwixt
