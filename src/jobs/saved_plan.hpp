// A plan in a file, under /plan: a group for each struct, an attribute for each number, and a
// dataset for each array that is not empty.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "measures/plan.hpp"

namespace betwixt {

void write_plan(Hdf5Writer& file, Plan plan);
/// A file that has nothing else. One that is there is replaced.
void write_plan_file(const std::string& path, const Record& record, const Plan& plan);

/// Refuses a plan that is not as it was written.
Plan read_plan(const Hdf5Reader& file);

struct SavedPlan {
  Plan plan;            ///< on the root
  bool stored = false;  ///< it was read, and not made again
};

/// Of a checkpoint, a part or a plan file.
std::string scheme_in(const std::string& path);

/// Collective. Finds the plan that saved sums were made with. `saved` is such a file of this
/// computation, and `holder` the file that should have its plan. Sums of version 1 have none, and
/// get the one that their program would have made. A plan that is lost is made again, if this
/// program still makes the same; otherwise this refuses.
SavedPlan plan_behind(const std::string& saved, const std::string& holder, const HeldGraph& held,
                      const Work& work, const Context& context);

}  // namespace betwixt
