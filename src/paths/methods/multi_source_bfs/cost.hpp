// The cost of a breadth-first sweep, which its variants start from.
#pragma once

#include "paths/brandes/sweep_setup.hpp"

namespace betwixt {

/// A visit scans its node's arcs, and each pass takes the visits of a tile and then the rows.
inline double breadth_first_cost(const Query& query, const Profile& profile) {
  return profile.visits() * (35 + 5 * profile.degree) +
         pass_factor(query, profile) * (20 * profile.tile_visits() + 62 * profile.rows());
}

}  // namespace betwixt
