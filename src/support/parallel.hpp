// Loops whose iterations are shared with helper threads, for the work that comes before a run's
// units. A loop is cut into the same chunks for any number of threads, and loops may nest.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "support/buffer.hpp"
#include "support/interruption.hpp"

namespace betwixt {

/// While it lives, this thread's loops run on up to `threads` threads, itself included. The others
/// start when a loop first has work for them, and obey this thread's Interruptible. Within another
/// such scope it has no effect.
class HelperThreads {
 public:
  explicit HelperThreads(unsigned threads);
  HelperThreads(const HelperThreads&) = delete;
  HelperThreads& operator=(const HelperThreads&) = delete;
  ~HelperThreads();

  class Pool;

 private:
  std::unique_ptr<Pool> pool_;
};

/// How many threads a loop may have here.
unsigned parallel_threads();

/// Calls task(i) for each i below `count`. If one throws, the others are interrupted, and the first
/// exception is passed on once all have ended.
void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

inline void side_by_side(const std::function<void()>& one, const std::function<void()>& other) {
  parallel_tasks(2, [&](std::size_t i) { i == 0 ? one() : other(); });
}

/// For iterations of a few nanoseconds each.
constexpr std::size_t light_grain = std::size_t{1} << 16U;

constexpr std::size_t chunks_of(std::size_t count, std::size_t grain) {
  return (count + grain - 1) / grain;
}

/// Calls body(first, end) for chunks of `grain` indices below `count`.
template <class Index, class Body>
void parallel_chunks(Index count, std::size_t grain, const Body& body) {
  if (count <= grain) return static_cast<void>(body(Index{0}, count));
  parallel_tasks(chunks_of(count, grain), [&](std::size_t chunk) {
    allow_interruption_now();
    body(static_cast<Index>(chunk * grain),
         static_cast<Index>(std::min<std::size_t>(count, (chunk + 1) * grain)));
  });
}

/// Calls body(i) for each i below `count`.
template <class Index, class Body>
void parallel_for(Index count, std::size_t grain, const Body& body) {
  parallel_chunks(count, grain, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i) body(i);
  });
}

/// The values value_of(i) for each i below `count`.
template <class Index, class ValueOf>
auto tabulate(Index count, const ValueOf& value_of) {
  Buffer<decltype(value_of(count))> values(count);
  // Two threads that touch a new huge page at once both clear it, so a chunk has a whole one.
  parallel_for(count, (std::size_t{1} << 21U) / sizeof values[0],
               [&, out = values.data()](Index i) { out[i] = value_of(i); });
  return values;
}

/// As Buffer(count, value). The kernel's work of clearing the pages is shared too, so it also pays
/// for zeros that one thread will then work on.
template <class T>
Buffer<T> filled(std::size_t count, T value = {}) {
  return tabulate(count, [value](std::size_t) { return value; });
}

/// Appends the `lists` to `all`, in order.
template <class T>
void append_all(Buffer<T>& all, std::span<const std::vector<T>> lists) {
  std::vector<std::size_t> starts = {all.size()};
  for (const std::vector<T>& list : lists) starts.push_back(starts.back() + list.size());
  all.resize(starts.back());
  parallel_for(lists.size(), chunks_of(lists.size() + 1, parallel_threads()), [&](std::size_t i) {
    std::copy(lists[i].begin(), lists[i].end(), all.data() + starts[i]);
  });
}

/// Joins, in order, what body(first, end, list) adds to an empty std::vector for each chunk. Only a
/// few lists for each thread are held at a time.
template <class T, class Index, class Body>
Buffer<T> collect(Index count, std::size_t grain, const Body& body) {
  Buffer<T> all;
  const std::size_t chunks = chunks_of(count, grain);
  const std::size_t threads = parallel_threads();
  std::vector<std::vector<T>> lists(std::min(chunks, threads == 1 ? 1 : 16 * threads));
  for (std::size_t done = 0; done < chunks; done += lists.size()) {
    lists.resize(std::min(lists.size(), chunks - done));
    parallel_tasks(lists.size(), [&](std::size_t i) {
      // Neighbouring vectors share a cache line.
      std::vector<T> list = std::move(lists[i]);
      list.clear();
      const std::size_t first = (done + i) * grain;
      if (first > 0) allow_interruption_now();
      body(static_cast<Index>(first),
           static_cast<Index>(std::min<std::size_t>(count, first + grain)), list);
      lists[i] = std::move(list);
    });
    append_all<T>(all, lists);
  }
  return all;
}

/// The indices below `count` for which holds(i), ascending.
template <class Index, class Test>
Buffer<Index> indices_where(Index count, const Test& holds) {
  return collect<Index>(count, light_grain, [&](Index first, Index end, std::vector<Index>& list) {
    for (Index i = first; i < end; ++i) {
      if (holds(i)) list.push_back(i);
    }
  });
}

}  // namespace betwixt
