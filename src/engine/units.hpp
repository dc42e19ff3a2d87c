// How the work of a measure is cut up. Unit i is the same on any ranks and threads.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numbers>
#include <numeric>

namespace betwixt {

/// The numbers from `first` up to `end`.
struct IndexRange {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - first; }
  [[nodiscard]] bool empty() const { return end == first; }
  /// Splits the range into `parts` nearly equal parts, and returns part `index`.
  [[nodiscard]] IndexRange part(std::uint64_t index, std::uint64_t parts) const {
    const auto bound = [&](__uint128_t i) {
      return first + static_cast<std::uint64_t>(i * size() / parts);
    };
    return {bound(index), bound(index + 1)};
  }
  /// Splits off up to `count` from the front.
  IndexRange take(std::uint64_t count) {
    const IndexRange taken{first, first + std::min(count, size())};
    first = taken.end;
    return taken;
  }
  bool operator==(const IndexRange&) const = default;
};

/// Units are taken in a fixed order that scatters them evenly. The time left is then predictable,
/// and a half-finished run is a fair sample.
struct Units {
  std::uint64_t items = 0;  ///< sources, walks or samples in all
  std::uint64_t size = 1;   ///< items to a unit; the last may have fewer
  /// The step between consecutive units of the order; coprime to count(). 0 means 0, 1, 2, ...
  std::uint64_t stride = 1;

  /// Steps of the golden ratio spread every prefix of the order evenly over the units.
  static Units scattered(std::uint64_t items, std::uint64_t size) {
    Units units{items, size};
    units.stride +=
        static_cast<std::uint64_t>(static_cast<double>(units.count()) / std::numbers::phi);
    while (units.count() > 0 && std::gcd(units.stride, units.count()) != 1) ++units.stride;
    return units;
  }

  [[nodiscard]] std::uint64_t count() const { return (items + size - 1) / size; }
  [[nodiscard]] IndexRange items_of(std::uint64_t unit) const {
    return {unit * size, std::min((unit + 1) * size, items)};
  }
  /// The unit at a place in the order: (place + 1) × stride mod count.
  [[nodiscard]] std::uint64_t at(std::uint64_t place) const {
    if (stride == 0) return place;
    return static_cast<std::uint64_t>((__uint128_t{place} + 1) * stride % count());
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("items", items);
    visit("size", size);
    visit("stride", stride);
  }
};

/// Every count-th place in the order, from `index` on.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

}  // namespace betwixt
