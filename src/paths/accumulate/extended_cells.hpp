#pragma once

#include "paths/search/dag.hpp"
#include "support/extended.hpp"

namespace betwixt {

/// The operations of Vectors on Extended numbers, one at a time.
struct ExtendedCells {
  using Cell = Extended;
  using Vector = Extended;
  static constexpr std::size_t size = 1;

  static bool mask(Lanes lanes, std::size_t index) { return (lanes >> index & 1U) != 0; }
  static bool positive(Vector value) { return !value.is_zero(); }
  static Vector all(double value) { return Extended(value); }
  static Vector load(const Cell* row, std::size_t index) { return row[index]; }
  static void store(Vector value, Cell* row, std::size_t index) { row[index] = value; }
  static Vector keep(bool mask, Vector value) { return mask ? value : Extended(); }
  static Vector pick(bool mask, Vector inside, Vector outside) { return mask ? inside : outside; }
  /// Only used to watch for overflow, which cannot happen here.
  static Vector max(Vector a, Vector /*b*/) { return a; }
  static double total(Vector value) { return static_cast<double>(value); }
  static Vector load_real(const double* row, std::size_t index) { return Extended(row[index]); }
  static void store_real(bool mask, Vector value, double* row, std::size_t index) {
    if (mask) row[index] = total(value);
  }
};

}  // namespace betwixt
