#pragma once

#include "paths/brandes/dag.hpp"
#include "support/extended.hpp"

namespace betwixt {

/// The operations of Vectors on one number at a time: a double, or an Extended one.
template <class T>
struct ScalarRows {
  using Element = T;
  using Vector = T;
  static constexpr std::size_t size = 1;
  static constexpr bool extended = std::is_same_v<T, Extended>;

  static bool mask(Lanes lanes, std::size_t index) { return (lanes >> index & 1U) != 0; }
  static bool positive(Vector value) {
    if constexpr (extended) {
      return !value.is_zero();
    } else {
      return value > 0;
    }
  }
  static bool above(Vector a, Vector b) { return total(a) > total(b); }
  static Vector add(Vector a, Vector b) { return a + b; }
  static Vector all(double value) { return T(value); }
  static Vector load(const Element* row, std::size_t index) { return row[index]; }
  static void store(Vector value, Element* row, std::size_t index) { row[index] = value; }
  static Vector keep(bool mask, Vector value) { return mask ? value : T(); }
  static Vector pick(bool mask, Vector inside, Vector outside) { return mask ? inside : outside; }
  /// Only used to watch for overflow, which Extended numbers do not have.
  static Vector max(Vector a, [[maybe_unused]] Vector b) {
    if constexpr (extended) {
      return a;
    } else {
      return std::max(a, b);
    }
  }
  static double total(Vector value) { return static_cast<double>(value); }
  static Vector load_real(const double* row, std::size_t index) { return T(row[index]); }
  static void store_real(bool mask, Vector value, double* row, std::size_t index) {
    if (mask) row[index] = total(value);
  }
};

}  // namespace betwixt
