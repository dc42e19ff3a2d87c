// The dissection's part of the cost model; see docs/algorithms.md.
#pragma once

#include "paths/profile.hpp"

namespace betwixt {

/// As for Method::cost().
double dissection_cost(const Query& query, const Profile& profile);

}  // namespace betwixt
