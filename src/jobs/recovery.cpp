#include "jobs/recovery.hpp"

#include <cstring>
#include <map>

namespace betwixt {
namespace {

constexpr std::uint64_t values_in_a_message = 1U << 18U;

/// Positions of the work, as ranges that do not overlap.
class PositionSet {
 public:
  /// Adds all of them, or none if one is there already.
  bool add_if_new(std::span<const IndexRange> ranges) {
    const auto overlaps = [&](IndexRange range) {
      const auto next = first_by_end_.upper_bound(range.first);
      return next != first_by_end_.end() && next->second < range.end;
    };
    if (std::ranges::any_of(ranges, overlaps)) return false;
    for (const IndexRange range : ranges) first_by_end_.emplace(range.end, range.first);
    return true;
  }
  [[nodiscard]] std::vector<IndexRange> sorted() const {
    std::vector<IndexRange> ranges;
    for (const auto& [end, first] : first_by_end_) ranges.push_back({first, end});
    return ranges;
  }

 private:
  std::map<std::uint64_t, std::uint64_t> first_by_end_;
};

template <class T>
void send_values(FailureDetector& messages, std::size_t rank, std::span<const T> values) {
  messages.send(rank, std::as_bytes(values));
}

template <class T>
Buffer<T> receive_values(FailureDetector& messages, std::size_t rank) {
  const Buffer<std::byte> bytes = messages.receive(rank);
  Buffer<T> values(bytes.size() / sizeof(T));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

}  // namespace

Recovery::Recovery(const Runner& runner, Sums& sums, const HeldGraph& held,
                   const Communicator& world)
    : runner_(runner),
      sums_(sums),
      world_(world),
      messages_(*world.failure_detector()),
      team_(held.peers.rank()),
      slice_(held.team.rank()),
      slices_(held.team.size()) {
  bool sliced = false;
  sums.each([&](const auto& sum) { sliced |= sum.shape.sliced; });
  if (sliced || !runner.in_rounds()) return;
  // Every rank then has all of the sums, in any layout.
  team_ = world.rank();
  slice_ = 0;
  slices_ = 1;
}

Recovery::Holding Recovery::own_holding() const {
  return {team_, slice_, sums_.reals.size(), sums_.saw_lost_edge, runner_.positions_in_sums()};
}

void Recovery::contribute() {
  const Holding own = own_holding();
  std::vector<std::uint64_t> words = {own.team, own.slice, own.reals, own.saw_lost_edge ? 1U : 0U};
  for (const IndexRange range : own.positions) words.insert(words.end(), {range.first, range.end});
  send_values<std::uint64_t>(messages_, 0, words);
  // A rank that is not chosen waits here until the job ends.
  const auto order = receive_values<std::uint64_t>(messages_, 0);
  sums_.grow_reals(order[0]);
  const bool is_top = order[1] != 0;
  place_ = {order[2], {order.begin() + 3, order.end()}};
  sums_.each([&]<class T>(const Sum<T>& sum) {
    if (slice_ != 0 && !sum.shape.sliced) return;
    const std::uint64_t count = sum.shape.count;
    if (is_top) send_values(messages_, 0, std::span(&count, 1));
    for (IndexRange left{0, count}; !left.empty();)
      send_values<T>(messages_, place_.parent, subtotal(sum, left.take(values_in_a_message)));
  });
}

Recovery::Holding Recovery::receive_holding(std::size_t rank) {
  const auto words = receive_values<std::uint64_t>(messages_, rank);
  if (words.empty()) return {};
  Holding holding{words[0], words[1], words[2], words[3] != 0, {}, rank};
  for (std::size_t i = 4; i < words.size(); i += 2)
    holding.positions.push_back({words[i], words[i + 1]});
  return holding;
}

std::vector<std::vector<Recovery::Holding>> Recovery::whole_teams() {
  std::vector<std::vector<Holding>> teams(world_.size() / slices_, std::vector<Holding>(slices_));
  for (std::size_t rank = 0; rank < world_.size(); ++rank) {
    Holding holding = rank == 0 ? own_holding() : receive_holding(rank);
    if (!holding.positions.empty()) teams[holding.team][holding.slice] = std::move(holding);
  }
  std::erase_if(teams, [](const std::vector<Holding>& team) {
    return std::ranges::any_of(team, [&](const Holding& member) {
      return member.positions.empty() || member.positions != team[0].positions;
    });
  });
  return teams;
}

std::optional<PendingWork> Recovery::gather(const std::string& checkpoint) {
  PositionSet finished;
  std::vector<std::vector<Holding>> chosen;
  std::uint64_t reals = sums_.reals.size();
  // The first team comes first, since it holds all that was added up before.
  for (std::vector<Holding>& team : whole_teams()) {
    if (!finished.add_if_new(team[0].positions)) continue;
    for (const Holding& member : team) {
      reals = std::max(reals, member.reals);
      sums_.saw_lost_edge |= member.saw_lost_edge;
    }
    chosen.push_back(std::move(team));
  }
  PendingWork saved = runner_.pending_work();
  saved.skip(0);
  if (!checkpoint.empty()) {
    const Hdf5Reader file(checkpoint);
    RunState::read(file).restore(saved);
    if (finished.add_if_new(saved.finished_positions())) {
      earlier_ = file;
      reals = std::max<std::uint64_t>(reals, file.children("/sums/real").size());
      sums_.saw_lost_edge |= file.attributes("/sums").flag("caution");
    }
  }
  PendingWork left = runner_.pending_work();
  left.leave_all_but(finished.sorted());
  if (left.amount_done() <= saved.amount_done()) return std::nullopt;
  assign_places(chosen, reals);
  return left;
}

void Recovery::assign_places(const std::vector<std::vector<Holding>>& teams, std::uint64_t reals) {
  sums_.grow_reals(reals);
  for (std::size_t slice = 0; slice < slices_; ++slice) {
    tops_.push_back(teams[0][slice].rank);
    for (std::size_t index = 0; index < teams.size(); ++index) {
      // In a binomial tree, the parent's index lacks the lowest set bit of the child's.
      std::vector<std::uint64_t> order = {reals, index == 0 ? 1U : 0U,
                                          index == 0 ? 0 : teams[index & (index - 1)][slice].rank};
      for (std::size_t bit = 1; (index & bit) == 0 && index + bit < teams.size(); bit *= 2)
        order.push_back(teams[index + bit][slice].rank);
      if (const std::size_t rank = teams[index][slice].rank; rank != 0) {
        send_values<std::uint64_t>(messages_, rank, order);
      } else {
        place_.children.assign(order.begin() + 3, order.end());
      }
    }
  }
}

template <class T>
Buffer<T> Recovery::subtotal(const Sum<T>& sum, IndexRange range) {
  // In rounds, such a sum holds only unfinished work.
  const bool left_out = runner_.in_rounds() && sum.shape.copies == Copies::added;
  Buffer<T> total = left_out ? Buffer<T>(range.size())
                             : Buffer<T>(sum.counted().subspan(range.first, range.size()));
  for (const std::size_t child : place_.children) {
    const Buffer<T> values = receive_values<T>(messages_, child);
    for (std::size_t i = 0; i < values.size(); ++i) total[i] += values[i];
  }
  return total;
}

template <class T>
void Recovery::write_sum(Hdf5Writer& file, const std::string& dataset, const Sum<T>& sum) {
  const std::span tops(tops_.data(), sum.shape.sliced ? slices_ : 1);
  std::vector<std::uint64_t> counts;
  for (const std::size_t top : tops)
    counts.push_back(top == 0 ? sum.shape.count : receive_values<std::uint64_t>(messages_, top)[0]);
  file.begin_column<T>(dataset, std::reduce(counts.begin(), counts.end()));
  std::uint64_t written = 0;
  for (std::size_t slice = 0; slice < tops.size(); ++slice) {
    for (IndexRange left{0, counts[slice]}; !left.empty();) {
      const IndexRange range = left.take(values_in_a_message);
      Buffer<T> total =
          tops[slice] == 0 ? subtotal(sum, range) : receive_values<T>(messages_, tops[slice]);
      if (earlier_ && earlier_->has(dataset)) {
        const Buffer<T> values = earlier_->read<T>(dataset, written, total.size());
        for (std::size_t i = 0; i < values.size(); ++i) total[i] += values[i];
      }
      file.extend_column<T>(total);
      written += total.size();
    }
  }
}

void Recovery::write_sums(Hdf5Writer& file) {
  write_caution(file, sums_);
  each_stored(sums_,
              [&](const std::string& dataset, const auto& sum) { write_sum(file, dataset, sum); });
}

}  // namespace betwixt
