// Checkpoints and parts of format version 1 hold no plan. This folder makes the one that their
// program made, and serves nothing else. It shares only the two exact reductions with the rest of
// the program. tests/stored/1 holds it to the released files.
#pragma once

#include "io/hdf5/reader.hpp"
#include "measures/plan.hpp"

namespace betwixt::released {

/// Collective. The plan is on the root. The caller checks that its scheme came out as `scheme`.
Plan plan_for(const std::string& scheme, const HeldGraph& held, const Work& work,
              const Context& context);

/// The parts of weighted `kpath` were written without the graph's lengths. Merging needs none.
bool lacks_lengths(const Hdf5Reader& part);

}  // namespace betwixt::released
