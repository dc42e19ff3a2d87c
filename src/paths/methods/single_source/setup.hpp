// The sweep from one source at a time, which the dissection also falls back on.
#pragma once

#include "paths/brandes/sweep_setup.hpp"
#include "paths/methods/single_source/search.hpp"

namespace betwixt {

inline SweepSetup single_source_setup(const PathTask& task) {
  SweepSetup setup(task, "single-source search", single_search);
  setup.fixed_width = 1;
  setup.rows_for_all_nodes = !task.profile.weighted;
  return setup;
}

}  // namespace betwixt
