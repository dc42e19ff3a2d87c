// Finds the plan that saved sums were made with.
#pragma once

#include "measures/plan.hpp"

namespace betwixt {

struct SavedPlan {
  Plan plan;            ///< on the root
  bool stored = false;  ///< it was read, and not made again
};

/// Of a checkpoint, a part or a plan file.
std::string scheme_in(const std::string& path);

/// Collective. `saved` is such a file of this computation, and `holder` the file that
/// should have its plan. Sums of version 1 have none, and get the one that their program would have
/// made. A plan that is lost is made again, if this program still makes the same; otherwise this
/// refuses.
SavedPlan plan_behind(const std::string& saved, const std::string& holder, const HeldGraph& held,
                      const Work& work, const Context& context);

}  // namespace betwixt
