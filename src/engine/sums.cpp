#include "engine/sums.hpp"

#include <utility>

namespace betwixt {
namespace {

/// Each worker takes its own range of elements, so the order of the additions is fixed.
template <class T>
void absorb_part(std::deque<Sum<T>>& into, std::deque<Sum<T>>& other, unsigned worker,
                 unsigned workers) {
  for (std::size_t index = 0; index < other.size(); ++index) {
    const std::span<T> from = other[index].counted();
    const std::span<T> to = into[index].counted();
    const auto [first, end] = IndexRange{0, from.size()}.part(worker, workers);
    for (std::size_t i = first; i < end; ++i) to[i] += std::exchange(from[i], 0);
  }
}

void make_room_for(const Sums& other, Sums& into) {
  into.grow_reals(other.reals.size());
  into.saw_lost_edge |= other.saw_lost_edge;
}

}  // namespace

void Sums::grow_reals(std::size_t count) {
  while (period != 0 && reals.size() < count)
    reals.emplace_back(reals[reals.size() - period].shape);
}

std::uint64_t Sums::bytes() const {
  std::uint64_t total = 0;
  for (const auto& sum : reals) total += sum.values.bytes();
  for (const auto& sum : counts) total += sum.values.bytes();
  return total;
}

Sums Sums::blank() const {
  const auto added = [](const Shape& shape) {
    return shape.copies == Copies::added ? shape : Shape();
  };
  Sums copy;
  copy.period = period;
  for (const auto& sum : reals) copy.reals.emplace_back(added(sum.shape));
  for (const auto& sum : counts) copy.counts.emplace_back(added(sum.shape));
  return copy;
}

std::uint64_t Sums::shareable_bytes() const {
  std::uint64_t total = 0;
  for (const auto& sum : reals) total += sum.shape.shareable ? sum.values.bytes() : 0;
  return period == 0 ? total : 0;
}

Sums Sums::blank_and_shared() {
  Sums copy = blank();
  for (std::size_t index = 0; index < reals.size(); ++index) {
    if (!reals[index].shape.shareable) continue;
    copy.reals[index] = Sum<double>(Shape());
    copy.reals[index].shared = reals[index].values.data();
  }
  return copy;
}

void Sums::absorb(std::deque<Sums>& others, ThreadPool& pool) {
  if (others.empty()) return;
  for (const Sums& other : others) make_room_for(other, *this);
  // Waking the threads takes about as long as adding this many bytes.
  constexpr std::uint64_t little = 1U << 18U;
  const auto workers =
      static_cast<unsigned>(bytes() * others.size() < little ? 1 : others.size() + 1);
  pool.run(workers, [&](unsigned worker) {
    for (Sums& other : others) {
      absorb_part(reals, other.reals, worker, workers);
      absorb_part(counts, other.counts, worker, workers);
    }
  });
}

void Sums::absorb(Sums& other) {
  make_room_for(other, *this);
  absorb_part(reals, other.reals, 0, 1);
  absorb_part(counts, other.counts, 0, 1);
}

void Sums::reduce(const Communicator& world, const Communicator& peers) {
  saw_lost_edge = world.any(saw_lost_edge);
  const std::size_t most = world.max(reals.size());
  world.together([&] { grow_reals(most); });
  each([&](auto& sum) {
    if (sum.shape.copies == Copies::added) peers.add_up_on_root(sum.counted());
  });
}

void Sums::clear_added() {
  each([&](auto& sum) {
    if (sum.shape.copies == Copies::added) std::ranges::fill(sum.counted(), 0);
  });
}

}  // namespace betwixt
