// How many pivots cost as much as the exact scores, from counts. On some thirty networks, real and
// generated, it is mostly right within a factor of two.
#pragma once

#include "measures/plan.hpp"

namespace betwixt {

struct ExactCost {
  std::uint64_t pivots = 0;
  std::optional<Plan> plan;  ///< for the exact scores, if it took one to tell; on all ranks or none
};

/// Collective. The pivots sweep `sampled`, which is a part of `held`, and may be `deep`.
ExactCost cost_of_exact(const HeldGraph& held, const HeldGraph& sampled, bool deep,
                        const Work& exact, const Context& context);

}  // namespace betwixt
