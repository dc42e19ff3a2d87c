// The running totals of a measure: all that a reduction, a checkpoint or a shard has to carry.
#pragma once

#include <cstdint>
#include <deque>
#include <span>

#include "engine/thread_pool.hpp"
#include "engine/units.hpp"
#include "support/buffer.hpp"

namespace betwixt {

/// How the copies of a sum that different workers hold make up the whole.
enum class Copies {
  added,  ///< each worker adds to a copy of its own
  same,   ///< one copy for each rank; it changes only between rounds, and alike on all ranks
};

struct Shape {
  std::size_t size = 0;
  Copies copies = Copies::added;
  bool sliced = false;  ///< each rank has only a range of the sum, for its part of the graph
  /// The range of real elements. A sliced sum may have scratch elements for ghosts around it.
  std::size_t first = 0;
  std::size_t count = size;
  bool optional = false;   ///< files of earlier versions may lack this sum and all later ones
  bool shareable = false;  ///< where memory is short, a rank's workers may all add to one copy
};

template <class T>
struct Sum {
  explicit Sum(Shape form) : shape(form), values(form.size) {}
  [[nodiscard]] std::span<T> counted() { return {values.data() + shape.first, shape.count}; }
  [[nodiscard]] std::span<const T> counted() const {
    return {values.data() + shape.first, shape.count};
  }

  /// The array that a worker adds to.
  [[nodiscard]] T* target() { return shared != nullptr ? shared : values.data(); }

  Shape shape;
  Buffer<T> values;
  T* shared = nullptr;  ///< the rank's one copy, for a worker that has no `values` of its own
};

struct Sums {
  std::deque<Sum<double>> reals;
  std::deque<Sum<std::uint64_t>> counts;
  /// If not 0, real sums may be appended during the run. Their shapes repeat with this period.
  std::size_t period = 0;
  /// Whether paths were so long that a whole edge fell within the tie tolerance.
  bool saw_lost_edge = false;

  void grow_reals(std::size_t count);

  template <class Visitor>
  void each(const Visitor& visit) {
    for (auto& sum : reals) visit(sum);
    for (auto& sum : counts) visit(sum);
  }

  [[nodiscard]] std::uint64_t bytes() const;
  /// Sums that may grow in number are never shared.
  [[nodiscard]] std::uint64_t shareable_bytes() const;

  /// Zeroed sums for another worker. Sums with Copies::same are left empty.
  [[nodiscard]] Sums blank() const;
  /// As blank(), but the shareable sums point to this object's values.
  [[nodiscard]] Sums blank_and_shared();
  /// Adds the workers' copies to these sums, and zeroes the copies.
  void absorb(std::deque<Sums>& others, ThreadPool& pool);
  void absorb(Sums& other);
  /// Collective. The first of the `peers` gets the total of every added sum. The others keep
  /// their copies, and must clear them before they go on.
  void reduce(const Communicator& world, const Communicator& peers);
  void clear_added();
};

}  // namespace betwixt
