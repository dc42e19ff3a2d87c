// How good an estimate is, judged from the estimate itself. All is collective over a team, whose
// ranks each have a part of the nodes or edges.
#pragma once

#include <optional>

#include "engine/communicator.hpp"
#include "engine/scores.hpp"

namespace betwixt {

/// A few pivots, just behind a node, give it far more than all others. A sample that has missed
/// those finds both too low a score x and too small an error s. So no s² but 0 is left below half
/// of what the top 1 % have for such a score: min(mean(s² / x^1.5) × x^1.5 / 2, x²). The half and
/// the power are fitted, so that two errors cover the truth as they should.
void raise_small_errors(std::span<const double> scores, std::span<double> errors,
                        const Communicator& team);

struct Overlap {
  std::uint64_t top = 0;  ///< max(1, ⌊share × items⌋)
  double expected = 1;
  /// Most of the top rests on a pivot or two each, or on none, so the errors say little.
  bool is_thin = false;
};

/// Each true score is taken to be normal about its estimate x, with the standard error s. The line
/// τ is where the chances p = Φ((x − τ) / s) of lying above it add up to the size of the top. The
/// expected overlap is the mean of p × (1 − 0.6 (s/x)⁴) over the estimate's own top. That factor is
/// fitted: a score from a single pivot has s = x, and is often there by luck, in place of a node
/// that no pivot has met. For the same reason a score of 0 counts as a miss.
Overlap expected_overlap(std::span<const double> scores, std::span<const double> errors,
                         double share, const Communicator& team);

/// How good a result of `estimate` is.
struct Assessment {
  std::uint64_t pivots = 0;
  bool exact = false;
  bool has_errors = true;  ///< too few pivots tell nothing of those
  double top_share = 0;
  Overlap nodes;
  std::optional<Overlap> edges;

  [[nodiscard]] double least_overlap() const {
    return std::min(nodes.expected, edges ? edges->expected : 1);
  }
  [[nodiscard]] bool too_few() const {
    return !has_errors || nodes.is_thin || (edges && edges->is_thin);
  }
  [[nodiscard]] std::string in_words() const;
  /// As findings and a remark.
  void add_to(Scores& scores) const;
};

}  // namespace betwixt
