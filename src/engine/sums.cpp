#include "engine/sums.hpp"

#include <utility>

namespace betwixt {
namespace {

/// The workers each take a stretch of the elements, so the order of the additions is fixed.
template <class T>
void absorb_kind(std::deque<Sum<T>> Sums::*kind, Sums& into, std::deque<Sums>& others,
                 unsigned worker, unsigned workers) {
  for (Sums& other : others) {
    for (std::size_t index = 0; index < (other.*kind).size(); ++index) {
      const std::span<T> from = (other.*kind)[index].counted();
      const std::span<T> to = (into.*kind)[index].counted();
      const auto [first, end] = even_stretch(0, from.size(), worker, workers);
      for (std::size_t i = first; i < end; ++i) to[i] += std::exchange(from[i], 0);
    }
  }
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

void Sums::absorb(std::deque<Sums>& others, Crew& crew) {
  if (others.empty()) return;
  for (const Sums& other : others) {
    grow_reals(other.reals.size());
    caution |= other.caution;
  }
  // Waking the threads takes about as long as adding this much.
  constexpr std::uint64_t little = 1U << 18U;
  const auto workers =
      static_cast<unsigned>(bytes() * others.size() < little ? 1 : others.size() + 1);
  crew.run(workers, [&](unsigned worker) {
    absorb_kind(&Sums::reals, *this, others, worker, workers);
    absorb_kind(&Sums::counts, *this, others, worker, workers);
  });
}

void Sums::reduce(const Communicator& world) {
  caution = world.any(caution);
  const std::size_t most = world.max(reals.size());
  world.together([&] { grow_reals(most); });
  each([&](auto& sum) {
    if (sum.shape.adds_over_ranks()) world.move_to_root(sum.counted());
  });
}

}  // namespace betwixt
