// The lean search, on which any breadth-first method can fall back when its memory runs out.
#pragma once

#include "paths/brandes/sweep_setup.hpp"
#include "paths/methods/direction_optimizing_bfs/search.hpp"

namespace betwixt {

inline void allow_lean_search(SweepSetup& setup) {
  setup.lean_search = [](const SearchScope& scope) { return level_search(scope, false); };
  setup.words.fallback = "lean search";
}

}  // namespace betwixt
