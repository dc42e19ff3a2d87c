// A priority queue of slots, in which a key can be lowered.
#pragma once

#include "paths/brandes/dag.hpp"

namespace betwixt {

/// Four children to a parent: half the depth of a binary heap, and the children share a cache line.
class NodeHeap {
 public:
  explicit NodeHeap(Node slots) : places_(slots) {}

  [[nodiscard]] bool empty() const { return entries_.empty(); }

  /// Adds the slot, or lowers its key if it is there with a higher one.
  void offer(Slot slot, double key) {
    std::size_t at = places_[slot];
    if (at == 0) {
      entries_.push_back({});
      at = entries_.size();
    } else if (entries_[at - 1].key <= key) {
      return;
    }
    for (--at; at > 0 && entries_[(at - 1) / 4].key > key; at = (at - 1) / 4) {
      put(at, entries_[(at - 1) / 4]);
    }
    put(at, {key, slot});
  }

  Slot pop() {
    const Slot top = entries_.front().slot;
    const Entry last = entries_.back();
    entries_.pop_back();
    std::size_t at = 0;
    for (std::size_t first = 1; first < entries_.size(); first = 4 * at + 1) {
      std::size_t least = first;
      for (std::size_t child = first + 1; child < std::min(first + 4, entries_.size()); ++child) {
        least = entries_[child].key < entries_[least].key ? child : least;
      }
      if (entries_[least].key >= last.key) break;
      put(std::exchange(at, least), entries_[least]);
    }
    if (!entries_.empty()) put(at, last);
    places_[top] = 0;
    return top;
  }

 private:
  struct Entry {
    double key;
    Slot slot;
  };

  void put(std::size_t at, Entry entry) {
    entries_[at] = entry;
    places_[entry.slot] = static_cast<Slot>(at + 1);
  }

  std::vector<Entry> entries_;
  Buffer<Slot> places_;  ///< each slot's place in entries_ plus one, or 0
};

}  // namespace betwixt
