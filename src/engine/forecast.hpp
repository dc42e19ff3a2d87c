// Predicts how long a run takes, from a few seconds of it.
#pragma once

#include "engine/runner.hpp"

namespace betwixt {

struct Forecast {
  double seconds = 0;
  double standard_error = 0;  ///< from how much the pieces that were timed differ
  /// For a measure whose units get cheaper: the time for those that are as costly as the first.
  std::optional<double> least_seconds;
};

/// Collective. Works for a few seconds, the more the more the pieces differ.
Forecast forecast(Runner& runner, const Communicator& world);

}  // namespace betwixt
