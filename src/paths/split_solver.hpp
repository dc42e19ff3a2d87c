// Two methods in one run: one for the first few bands of a query, and one for the others.
#pragma once

#include "paths/method.hpp"

namespace betwixt {

/// `inner` solves `inner_task`, which has only the first bands. `outer` solves the whole task, and
/// is told to leave those out.
std::unique_ptr<Solver> split_solver(const PathTask& inner_task, std::unique_ptr<Solver> inner,
                                     std::unique_ptr<Solver> outer);

}  // namespace betwixt
