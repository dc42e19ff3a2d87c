// All the methods. Each has a folder of the same name, whose method.cpp defines the function.
#pragma once

#include "paths/method.hpp"

#define BETWIXT_METHODS(METHOD)    \
  METHOD(multi_source_bfs)         \
  METHOD(direction_optimizing_bfs) \
  METHOD(wide_bfs)                 \
  METHOD(topological)              \
  METHOD(label_correcting)         \
  METHOD(single_source)            \
  METHOD(bellman_ford)             \
  METHOD(phast)                    \
  METHOD(dissection)

namespace betwixt::methods {

#define BETWIXT_DECLARE(name) const Method& name();
BETWIXT_METHODS(BETWIXT_DECLARE)
#undef BETWIXT_DECLARE

#define BETWIXT_ADDRESS(name) &name(),
inline std::vector<const Method*> all() {
  return {BETWIXT_METHODS(BETWIXT_ADDRESS)};
}
#undef BETWIXT_ADDRESS

}  // namespace betwixt::methods
