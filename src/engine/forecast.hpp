// Predicts how long a run takes, from a few seconds of it.
#pragma once

#include "engine/runner.hpp"

namespace betwixt {

struct Forecast {
  double seconds = 0;
  double standard_error = 0;  ///< from the spread of the timed pieces
  /// For a measure whose units get cheaper: a lower bound that counts only the costly first units.
  std::optional<double> least_seconds;
};

/// Collective. Runs for a few seconds, and longer if the times of the pieces vary much.
Forecast forecast(Runner& runner, const Communicator& world);

}  // namespace betwixt
