// Predicts how long a run takes, from a few seconds of it.
#pragma once

#include "engine/runner.hpp"

namespace betwixt {

struct Forecast {
  double seconds = 0;
  double standard_error = 0;  ///< from how much the pieces that were timed differ
};

/// Collective. Works for a few seconds, the more the more the pieces differ.
Forecast forecast(Runner& runner, const Communicator& world);

}  // namespace betwixt
