// How many pivots cost as much as the exact scores, by the selector's predictions of both.
#pragma once

#include "measures/plan.hpp"

namespace betwixt {

struct BreakEven {
  std::uint64_t pivots = 0;
  std::optional<Plan> plan;  ///< for the exact scores, if it took one to tell; on all ranks or none
};

/// Collective. The pivots would answer `sampling` on the graph `sampled`, which is a part of `held`
/// and has paths of `hops` on average.
BreakEven break_even(const HeldGraph& held, const HeldGraph& sampled, double hops,
                     const Query& sampling, const Work& exact, const Context& context);

}  // namespace betwixt
