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

}  // namespace betwixt
