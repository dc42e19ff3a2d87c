// What the methods on a hierarchy of shortcuts have in common.
#pragma once

#include "paths/method.hpp"

namespace betwixt {

/// For Method::why_not().
std::string_view why_no_hierarchy(const Profile& profile);

/// What came of building a method's tables.
struct BuiltTables {
  std::string_view obstacle;       ///< why they are of no use; empty if they are
  std::uint64_t worker_bytes = 0;  ///< the least that a worker then needs
};
constexpr std::string_view no_memory_for_tables = "there is too little memory for its tables";

/// Collective. Calls build(the most bytes that it may take) on the root. Throws Infeasible if that
/// meets an obstacle, or leaves no room for a worker on some rank.
void build_shortcut_tables(const PathTask& task,
                           const std::function<BuiltTables(std::uint64_t bytes)>& build);

}  // namespace betwixt
