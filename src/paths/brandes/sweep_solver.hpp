// The solver of every method that builds DAGs: each worker is a Sweep with the method's search.
#pragma once

#include "paths/brandes/sweep_setup.hpp"

namespace betwixt {

std::unique_ptr<Solver> sweep_solver(SweepSetup setup);

}  // namespace betwixt
