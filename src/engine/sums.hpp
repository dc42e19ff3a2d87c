// The running totals of a measure: all that a reduction, a checkpoint or a shard has to carry.
#pragma once

#include <cstdint>
#include <deque>
#include <span>

#include "engine/communicator.hpp"
#include "support/buffer.hpp"

namespace betwixt {

/// How the ranks' copies of a sum make up the whole.
enum class Spread {
  added,   ///< each rank has a share of every element
  common,  ///< every rank has the same values
  sliced,  ///< each rank has a stretch of its own
};

struct Shape {
  std::size_t size = 0;
  Spread spread = Spread::added;
  /// The stretch that counts. A sliced sum may have scratch elements around it, for ghosts.
  std::size_t first = 0;
  std::size_t count = size;
};

template <class T>
struct Sum {
  explicit Sum(Shape form) : shape(form), values(form.size) {}
  [[nodiscard]] std::span<T> counted() { return {values.data() + shape.first, shape.count}; }
  [[nodiscard]] std::span<const T> counted() const {
    return {values.data() + shape.first, shape.count};
  }

  Shape shape;
  Buffer<T> values;
};

struct Sums {
  std::deque<Sum<double>> reals;
  std::deque<Sum<std::uint64_t>> counts;
  /// When not 0, the real sums may grow in number, repeating the shapes of the first `period`.
  std::size_t period = 0;

  void grow_reals(std::size_t count) {
    while (period != 0 && reals.size() < count) {
      reals.emplace_back(reals[reals.size() - period].shape);
    }
  }

  template <class Visitor>
  void each(const Visitor& visit) {
    for (auto& sum : reals) visit(sum);
    for (auto& sum : counts) visit(sum);
  }

  [[nodiscard]] std::uint64_t bytes() {
    std::uint64_t total = 0;
    each([&](const auto& sum) { total += sum.values.bytes(); });
    return total;
  }

  /// Moves the ranks' shares of every added sum to the root.
  void reduce(const World& world) {
    const std::size_t most = world.max(reals.size());
    world.together([&] { grow_reals(most); });
    each([&](auto& sum) {
      if (sum.shape.spread == Spread::added) world.move_to_root(sum.counted());
    });
  }
};

}  // namespace betwixt
