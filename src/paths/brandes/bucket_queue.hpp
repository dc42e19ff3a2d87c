// A priority queue for keys that are never far below the last key taken.
//
// Dial, "Algorithm 360: shortest-path forest with topological ordering", Communications of the ACM
// 12(11) (1969).
#pragma once

#include <array>
#include <bit>
#include <optional>
#include <queue>
#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

/// Keys fall into buckets of equal width, and a bucket is emptied at once, in no order. Keys
/// outside the next 4,095 buckets go to a heap, so it is never slower than a heap alone.
template <class Item>
class BucketQueue {
 public:
  explicit BucketQueue(double width) : per_length_(1 / width), firsts_(ring), entries_(1) {}

  [[nodiscard]] bool empty() const { return filled_words_ == 0 && heap_.empty(); }
  /// Starts again from key 0. The queue must be empty.
  void restart() { current_ = 0; }

  void push(double key, Item item) {
    const std::uint32_t bucket = bucket_of(key);
    if (bucket - current_ - 1 >= ring - 1) return push_in_order(key, item);
    if (free_ == 0) {
      free_ = static_cast<std::uint32_t>(entries_.size());
      entries_.push_back({});
    }
    const std::uint32_t at = bucket % ring;
    const std::uint32_t entry = std::exchange(free_, entries_[free_].next);
    entries_[entry] = {item, std::exchange(firsts_[at], entry)};
    filled_[at / 64] |= std::uint64_t{1} << at % 64;
    filled_words_ |= std::uint64_t{1} << at / 64;
  }
  /// Puts the item in the heap, from which pop_in_order() takes it.
  void push_in_order(double key, Item item) { heap_.push({key, item}); }

  /// Moves to the next bucket that has items, and calls take(item) for those that are not in the
  /// heap. take() must not call push(). The queue must not be empty.
  template <class Visitor>
  void advance(const Visitor& take) {
    const std::uint32_t in_ring = filled_words_ == 0 ? ~std::uint32_t{0} : next_filled();
    current_ =
        heap_.empty() ? in_ring : std::min(in_ring, std::max(current_, bucket_of(heap_.top().key)));
    if (current_ != in_ring) return;
    const std::uint32_t at = current_ % ring;
    for (std::uint32_t entry = std::exchange(firsts_[at], 0); entry != 0;) {
      take(entries_[entry].item);
      entry = std::exchange(entries_[entry].next, std::exchange(free_, entry));
    }
    filled_[at / 64] &= ~(std::uint64_t{1} << at % 64);
    filled_words_ &= ~(std::uint64_t{filled_[at / 64] == 0} << at / 64);
  }

  /// Pops the heap's least item, unless it belongs to a later bucket.
  std::optional<Item> pop_in_order() {
    if (heap_.empty() || bucket_of(heap_.top().key) > current_) return std::nullopt;
    const Item item = heap_.top().item;
    heap_.pop();
    return item;
  }

 private:
  static constexpr std::uint32_t ring = 64 * 64;

  struct Entry {
    Item item;
    std::uint32_t next;  ///< in its bucket or among the free ones; entry 0 ends the lists
  };
  struct Keyed {
    double key;
    Item item;
    bool operator<(const Keyed& other) const { return key > other.key; }
  };

  /// Keys so large that a tie could span much of a bucket share one last bucket, and so the heap.
  [[nodiscard]] std::uint32_t bucket_of(double key) const {
    const double bucket = key * per_length_;
    return bucket < 0x1p24 ? static_cast<std::uint32_t>(bucket) : 1U << 30U;
  }

  [[nodiscard]] std::uint32_t next_filled() const {
    const std::uint32_t at = current_ % ring;
    if (const std::uint64_t rest = filled_[at / 64] >> at % 64; rest != 0)
      return current_ + static_cast<std::uint32_t>(std::countr_zero(rest));
    const auto after = static_cast<int>(at / 64 + 1);
    const auto word =
        static_cast<std::uint32_t>(after + std::countr_zero(std::rotr(filled_words_, after))) % 64;
    const std::uint32_t found =
        word * 64 + static_cast<std::uint32_t>(std::countr_zero(filled_[word]));
    return current_ + (found - at) % ring;
  }

  double per_length_;
  std::uint32_t current_ = 0;
  Buffer<std::uint32_t> firsts_;
  Buffer<Entry> entries_;
  std::uint32_t free_ = 0;
  std::array<std::uint64_t, ring / 64> filled_{};  ///< a bit for each bucket
  std::uint64_t filled_words_ = 0;
  std::priority_queue<Keyed> heap_;
};

/// A bucket width such that about one node in `one_in` has an incoming arc shorter than it.
inline double bucket_width(const Graph& graph, unsigned one_in) {
  const Arc step = graph.arcs() / 4096 + 1;
  std::vector<double> sample;
  for (Arc a = 0; a < graph.arcs(); a += step) sample.push_back(graph.lengths[a]);
  if (sample.empty()) return 1;
  const auto rank =
      static_cast<std::ptrdiff_t>(std::min<Arc>(graph.nodes(), graph.arcs()) / one_in / step);
  std::nth_element(sample.begin(), sample.begin() + rank, sample.end());
  // 1 / width must be finite.
  return std::max(sample.begin()[rank], std::numeric_limits<double>::min());
}

}  // namespace betwixt
