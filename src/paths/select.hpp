// The selector: the one place that decides which reductions and which method a run gets. It goes by
// counts, never by the clock, so a run decides alike on any machine that has the memory.
#pragma once

#include "paths/method.hpp"

namespace betwixt {

/// Refuses a text that names no method. It is NAME or NAME:SETTING, as Context::forced_method is.
const Method& find_method(std::string_view text);
/// All such texts, for a message.
std::string method_names();

/// For a new plan of the user's `graph`, with this many `sources`. If a method is `forced`, the
/// plan suits it. Unless it `may_dissect`, the plan does not get the dissection's order.
Recipe choose_recipe(const Graph& graph, const Query& query, std::uint64_t sources,
                     bool partitioned, std::string_view forced = {}, bool may_dissect = true);

/// For the replicated layout. It probes the graph if it `may_probe`, and if there is a choice of
/// method.
Profile profile_of(const PreparedGraph& prepared, const Reductions& reductions, const Units& units,
                   const Query& query, bool may_probe = true);

/// Collective. The task of sweeping a prepared graph. The root may have its profile already. The
/// measure has yet to take `sum_bytes` for each worker's sums, and `score_bytes` for its scores.
PathTask make_task(const SweptGraph& swept, const Reductions& reductions, const Units& units,
                   const Query& query, const Context& context, std::uint64_t sum_bytes,
                   std::uint64_t score_bytes, const std::optional<Profile>& known = {});

struct RankedMethod {
  const Method* method;
  double cost;
};
/// The methods that support the query, cheapest first. There is at least one.
std::vector<RankedMethod> rank_methods(const Query& query, const Profile& profile);

struct Selection {
  std::unique_ptr<Solver> solver;
  double cost = 0;
  std::string ranking;  ///< for a dry run: "phast 1, single-source 4.2", by relative cost
};
/// Collective. Takes the cheapest method that has enough memory. If its tables show that it cannot
/// do the task, a note says so, and the next is taken. A forced method is refused in that case, or
/// if it does not support the query. Where the query has bands, the first few may get another
/// method.
Selection select_method(const PathTask& task);

}  // namespace betwixt
