#include "paths/methods/label_correcting/search.hpp"

#include <bit>
#include <deque>

#include "paths/methods/label_correcting/scattered.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

/// For each slot, a small counter in each lane, stored as bit planes so that one word operation
/// counts in all lanes.
class LaneCounters {
 public:
  explicit LaneCounters(std::uint64_t largest) : planes_(std::bit_width(largest)) {}

  [[nodiscard]] std::uint64_t bytes_per_slot() const { return planes_ * sizeof(Lanes) + 1; }
  void reset(std::size_t slots) {
    bits_.resize(slots * planes_);
    used_.resize(slots);
    std::fill(used_.begin(), used_.end(), 0);
  }
  void fetch(Slot slot) const {
    prefetch(bits_.data() + slot * planes_);
    prefetch(&used_[slot]);
  }
  void increment(Slot slot, Lanes lanes) {
    Lanes* const bits = bits_.data() + slot * planes_;
    for (std::size_t plane = 0; lanes != 0; ++plane) {
      assert(plane < planes_);
      if (plane == used_[slot]) bits[used_[slot]++] = 0;
      lanes &= ~(bits[plane] ^= lanes);
    }
  }
  void decrement(Slot slot, Lanes lanes) {
    for (Lanes* plane = bits_.data() + slot * planes_; lanes != 0; ++plane) {
      lanes &= * plane ^= lanes;
    }
  }
  [[nodiscard]] Lanes positive(Slot slot) const {
    Lanes lanes = 0;
    for (std::size_t plane = 0; plane < used_[slot]; ++plane)
      lanes |= bits_[slot * planes_ + plane];
    return lanes;
  }

 private:
  std::size_t planes_;
  Buffer<Lanes> bits_;
  Buffer<std::uint8_t> used_;
};

class Weighted final : public Search {
 public:
  Weighted(const SearchScope& scope, bool scattered)
      : scope_(scope),
        state_(scope_, dag),
        waiting_(scope.largest_in_degree),
        scattered_batches_(scattered ? UINT64_MAX : 0) {
    dag.compact = true;
    dag.weighted = true;
    dag.slots.resize(scope.graph.nodes());
  }

  bool run(std::span<const Node> sources, unsigned width, MemoryAllowance allowance) override {
    assert(sources.size() <= width && state_.heap.empty());
    dag.clear();
    allowance_ = allowance;
    allowance_.row_bytes += waiting_.bytes_per_slot() + scratch_per_slot;
    if (!find_distances(sources, width)) return false;
    if (scope_.distances_only) return true;
    return find_predecessors(sources) && order_visits(sources);
  }

 private:
  static constexpr std::uint64_t scratch_per_slot = 64;

  [[nodiscard]] bool owns(Slot slot) const {
    return scope_.halo == nullptr || scope_.halo->owns(dag.reached[slot]);
  }
  [[nodiscard]] bool fits() const {
    return dag.bytes() + tight_.bytes() + dag.reached.size() * allowance_.row_bytes <=
           allowance_.bytes;
  }

  bool find_distances(std::span<const Node> sources, unsigned width) {
    state_.width = width;
    state_.used = ~Lanes{0} >> (max_lanes - sources.size());
    state_.most_slots = allowance_.bytes / (allowance_.row_bytes + width * sizeof(double));
    state_.extents.clear();
    state_.unsent.clear();
    const Node nodes = scope_.graph.nodes();
    const bool came_far = std::exchange(state_.scans, 0) >= nodes / 2 || !scans_;
    scattered_ = false;
    if (scattered_batches_ > 0) {
      --scattered_batches_;
      switch_to_scattered();
    }
    // If most nodes will be reached, allocate slots in node order to keep neighbours close.
    if (scattered_ && came_far && scope_.cutoff == no_cutoff && nodes <= state_.most_slots) {
      for (Node v = 0; v < nodes; ++v) state_.touch(v);
    }
    for (unsigned lane = 0; lane < sources.size(); ++lane) {
      if (sources[lane] == no_node) continue;
      const Slot slot = state_.touch(sources[lane]);
      lower(slot, lane, 0);
      state_.note_decrease(slot, Lanes{1} << lane);
    }
    while (true) {
      Step step = relax() ? Step::finished : Step::out_of_room;
      if (scope_.halo != nullptr && update_ghosts()) step = std::max(step, Step::continuing);
      step = agree(scope_.halo, step);
      if (step != Step::continuing) return step == Step::finished;
    }
  }

  bool relax() {
    if (!scattered_ && !relax_all(state_)) return false;
    if (!scattered_ && !state_.heap.empty()) {
      // The next few batches would probably switch too, so they start scattered.
      scattered_batches_ = 7;
      switch_to_scattered();
    }
    return !scattered_ || scans_->relax();
  }

  void switch_to_scattered() {
    scattered_ = true;
    if (!scans_) scans_.emplace(state_);
    scans_->queue.restart();
    while (!state_.heap.empty()) {
      const Slot slot = state_.heap.pop();
      scans_->add(slot, state_.extents[slot].least);
    }
  }

  void lower(Slot slot, unsigned lane, double distance) {
    state_.row(slot)[lane] = distance;
    double& least = state_.extents[slot].least;
    least = std::min(least, distance);
    scattered_ ? scans_->add(slot, distance) : state_.heap.offer(slot, least);
  }

  /// Exchanges improved distances with the other ranks. Returns whether this rank has more to scan.
  bool update_ghosts() {
    std::vector<std::uint64_t> words;
    for (const Slot slot :
         std::span(state_.unsent_slots).first(std::exchange(state_.unsent_count, 0))) {
      const Lanes lanes = std::exchange(state_.unsent[slot], 0);
      if (!scope_.halo->exports(dag.reached[slot])) continue;
      words.assign(1, lanes);
      each_lane(lanes, [&](unsigned lane) {
        words.push_back(std::bit_cast<std::uint64_t>(state_.row(slot)[lane]));
      });
      scope_.halo->post(dag.reached[slot], words);
    }

    scope_.halo->deliver([&](Node ghost, std::span<const std::uint64_t> received) {
      const Slot slot = state_.touch(ghost);
      const std::uint64_t* next = &received[1];
      each_lane(received[0],
                [&](unsigned lane) { lower(slot, lane, std::bit_cast<double>(*next++)); });
    });
    return scattered_ ? !scans_->idle() : !state_.heap.empty();
  }

  bool find_predecessors(std::span<const Node> sources) {
    const auto slots = static_cast<Slot>(dag.reached.size());
    if (scattered_) std::fill(state_.extents.begin(), state_.extents.end(), Extent{0, no_cutoff});
    waiting_.reset(slots);
    ready_.resize(slots);
    starts_.resize(std::size_t{slots} + 1);
    tight_.clear();
    for (Slot slot = 0; slot < slots && fits(); ++slot) {
      ready_[slot] = find_tight_arcs(state_, slot, tight_);
      starts_[slot + 1] = tight_.size();
      allow_interruption(state_.width);
    }
    if (agree(scope_.halo, fits() ? Step::finished : Step::out_of_room) == Step::out_of_room) {
      return false;
    }
    for (const TightArc& arc : tight_) waiting_.increment(arc.head, arc.lanes);
    for (unsigned lane = 0; lane < sources.size(); ++lane) {
      if (sources[lane] != no_node) ready_[dag.slot(sources[lane])] &= ~(Lanes{1} << lane);
    }
    bool orphans = false;
    for (Slot slot = 0; slot < slots; ++slot) {
      orphans |= (std::exchange(ready_[slot], 0) & ~waiting_.positive(slot)) != 0 && owns(slot);
    }
    if (on_any_rank(scope_.halo, orphans)) refuse_vanishing_length();
    return true;
  }

  /// Orders the visits. A level is as much as a rank can visit before it needs its ghosts' visits.
  bool order_visits(std::span<const Node> sources) {
    std::vector<Visit> starts;
    for (unsigned lane = 0; lane < sources.size(); ++lane) {
      if (sources[lane] != no_node) make_ready(dag.slot(sources[lane]), Lanes{1} << lane);
    }
    while (any_ready()) {
      const Slot slot = next_ready();
      starts.push_back({std::exchange(ready_[slot], 0), slot});
    }
    for (const Visit& start : starts) visit(start.slot, start.lanes);
    for (bool room = true;;) {
      dag.end_level();
      if (scope_.halo != nullptr) {
        scope_.halo->deliver([&](Node ghost, std::span<const std::uint64_t> lanes) {
          make_ready(dag.slot(ghost), lanes[0]);
        });
      }
      Step step = any_ready() ? Step::continuing : Step::finished;
      step = agree(scope_.halo, room ? step : Step::out_of_room);
      if (step != Step::continuing) return step == Step::finished;
      while (any_ready() && (room = fits())) {
        const Slot slot = next_ready();
        visit(slot, std::exchange(ready_[slot], 0));
      }
    }
  }

  /// Visiting the nearest node first keeps lanes together that share their paths.
  void make_ready(Slot slot, Lanes lanes) {
    if (ready_[slot] == 0)
      scattered_ ? fifo_.push_back(slot) : state_.heap.offer(slot, state_.extents[slot].least);
    ready_[slot] |= lanes;
  }
  [[nodiscard]] bool any_ready() const {
    return !(scattered_ ? fifo_.empty() : state_.heap.empty());
  }
  Slot next_ready() {
    if (!scattered_) return state_.heap.pop();
    const Slot slot = fifo_.front();
    fifo_.pop_front();
    if (fifo_.size() > 12) {
      prefetch(&starts_[fifo_[12]]);
      prefetch(&ready_[fifo_[12]]);
      prefetch(tight_.data() + starts_[fifo_[8]]);
      for (Arc i = starts_[fifo_[4]]; i < starts_[fifo_[4] + 1]; ++i) {
        waiting_.fetch(tight_[i].head);
        prefetch(&ready_[tight_[i].head]);
      }
    }
    return slot;
  }

  void visit(Slot slot, Lanes lanes) {
    allow_interruption(1 + starts_[slot + 1] - starts_[slot]);
    for (Arc i = starts_[slot]; i < starts_[slot + 1]; ++i) {
      const TightArc arc = tight_[i];
      const Lanes onward = arc.lanes & lanes;
      if (onward == 0) continue;
      dag.dag_arcs.push_back({slot, arc.head});
      dag.arc_lanes.push_back(onward);
      if (scope_.edges)
        dag.graph_arcs.push_back(scope_.graph.offsets[dag.reached[slot]] + arc.place);
      waiting_.decrement(arc.head, onward);
      const Lanes complete = onward & ~waiting_.positive(arc.head);
      if (complete != 0 && owns(arc.head)) make_ready(arc.head, complete);
    }
    dag.visits.push_back({lanes, slot});
    if (scope_.halo != nullptr && scope_.halo->exports(dag.reached[slot])) {
      scope_.halo->post(dag.reached[slot], std::span(&lanes, 1));
    }
  }

  SearchScope scope_;
  Distances state_;
  std::optional<ScatteredScans> scans_;
  MemoryAllowance allowance_;
  Buffer<TightArc> tight_;
  Buffer<Arc> starts_;               ///< where each slot's arcs begin in tight_
  LaneCounters waiting_;             ///< predecessors that are not yet visited
  Buffer<Lanes> ready_;              ///< lanes that can visit each slot
  std::deque<Slot> fifo_;            ///< replaces the heap for ordering visits, when scattered_
  std::uint64_t scattered_batches_;  ///< how many more batches start with scattered scans
  bool scattered_ = false;           ///< this batch uses scattered scans
};

}  // namespace

std::unique_ptr<Search> weighted_search(const SearchScope& scope, bool scattered) {
  return std::make_unique<Weighted>(scope, scattered);
}

}  // namespace betwixt
