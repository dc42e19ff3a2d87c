#include "paths/select.hpp"

#include <cmath>

#include "graph/build.hpp"
#include "paths/brandes/sweep_setup.hpp"
#include "paths/hierarchy/order.hpp"
#include "paths/methods/list.hpp"
#include "paths/split_solver.hpp"
#include "support/parallel.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::string_view why_not(const Method& method, const Query& query, const Profile& profile) {
  if (profile.partitioned && !method.runs_partitioned()) return "needs the replicated layout";
  return method.why_not(query, profile);
}

std::vector<const Method*> supporting(const Query& query, const Profile& profile) {
  std::vector<const Method*> found = methods::all();
  std::erase_if(found, [&](const Method* one) { return !why_not(*one, query, profile).empty(); });
  return found;
}

/// How many sources must reach a node within a cutoff, for a dissection to be worth its ordering.
/// A sparser graph is ordered and dissected sooner. A breadth-first search is harder to beat.
double least_reach(const Graph& graph, const Query& query) {
  const double degree = static_cast<double>(graph.arcs()) / graph.nodes();
  const double most = graph.weighted ? 2500 : query.distances_only ? 16000 : 4000;
  return std::min(48 * std::pow(degree, 3), most) / (query.bands.by_hops() ? 2 : 1);
}

/// The fill, and so the cost of a method on a hierarchy, is known only once the graph is ordered.
/// That takes as long as some hundred searches, and far longer in a small world.
SourceOrder choose_order(const Graph& graph, const Query& query, std::uint64_t sources,
                         const Method* forced) {
  if (graph.arcs() > most_arcs_to_order / 2) return SourceOrder::balls;
  if (forced != nullptr && forced->needs_dissection_order()) return SourceOrder::dissection;
  const Profile ordered{graph.directed, graph.weighted, false, {.order = SourceOrder::dissection}};
  // A graph as sparse as a road map is mostly ordered before it is dissected.
  const bool thin = graph.arcs() <= Arc{3} * graph.nodes();
  const std::uint64_t enough = !graph.weighted ? 2048 : thin && graph.nodes() >= 512 ? 96 : 256;
  if (sources < enough ||
      std::ranges::none_of(supporting(query, ordered), &Method::needs_dissection_order))
    return SourceOrder::balls;
  // Within a short cutoff, all the searches are done sooner than the graph is ordered.
  if (query.cutoff != no_cutoff && static_cast<double>(sources) * mean_reach(graph, query.cutoff) <
                                       least_reach(graph, query) * graph.nodes())
    return SourceOrder::balls;
  if (!is_spatial(graph)) return SourceOrder::stars;
  return forced != nullptr ? SourceOrder::balls : SourceOrder::dissection;
}

/// Unless the user has given a limit, a rank with one worker stays under a gigabyte, or in
/// proportion to a larger graph.
std::uint64_t comfortable_bytes(const Graph& graph, const MemoryBudget& memory,
                                std::uint64_t to_take) {
  if (memory.given) return memory.limit;
  const std::uint64_t modest = std::max(900 * mebibyte, 150 * (graph.nodes() + graph.edges()));
  return modest - std::min(memory.use().now + to_take, modest / 2);
}

Selection select_forced(PathTask task) {
  const std::string& text = task.context.forced_method;
  const Method& method = find_method(text);
  task.forces_setting = text != method.name();
  std::string reason(why_not(method, task.query, task.profile));
  try {
    if (reason.empty()) return {method.solver(task), method.cost(task.query, task.profile)};
    reason = "it " + reason;
  } catch (const Infeasible& obstacle) {
    reason = obstacle.what();
  }
  // Another forced method would get a plan that suits it.
  Profile replanned = task.profile;
  if (!task.query.in_order) replanned.reductions = {.order = SourceOrder::dissection};
  std::vector<std::string> others;
  for (const Method* other : supporting(task.query, replanned))
    if (other != &method) others.emplace_back(other->name());
  refuse("`force_method` {} cannot answer this run: {}. Try one of {}", text, reason,
         join(others, ", "));
}

/// The profile within a shorter cutoff. It has no fill, so only a sweep is chosen by it.
Profile profile_within(double cutoff, const Profile& whole, const PreparedGraph& prepared) {
  Profile profile{.directed = whole.directed,
                  .weighted = whole.weighted,
                  .reductions = whole.reductions,
                  .nodes = whole.nodes,
                  .arcs = whole.arcs,
                  .sources = whole.sources,
                  .units = whole.units};
  profile.probe(prepared.graph, prepared.sources, cutoff);
  return profile;
}

double cost_from_band(std::size_t band, const Method& method, Query query, const Profile& profile) {
  query.first_band = band;
  return method.cost(query, profile);
}

/// Sets Profile::inner_bands. It adds bands for as long as they cost a sweep less than they cost
/// the `outer` method. Shells of one hop are added several at a time, since each try needs a probe.
void find_inner_bands(Profile& profile, const Query& query, const PreparedGraph& prepared,
                      const Method& outer) {
  const Bands& bands = query.bands;
  for (std::size_t count = bands.by_hops() ? 8 : 1; count < bands.count;
       count += bands.by_hops() ? count / 3 : 1) {
    const Query inner = query.first_bands(count);
    Profile near = profile_within(inner.cutoff, profile, prepared);
    const double cost = rank_methods(inner, near).front().cost;
    near.fill = profile.fill;
    const double saved = cost_from_band(profile.inner_bands, outer, inner, near) -
                         cost_from_band(count, outer, inner, near);
    if (cost - profile.inner_cost >= saved) return;
    profile.inner_bands = count;
    profile.inner_cost = cost;
  }
}

std::unique_ptr<Solver> solver_for(const PathTask& task, const Method& method) {
  std::unique_ptr<Solver> solver = method.solver(task);
  if (!method.takes_bands_singly() || task.profile.inner_bands == 0) return solver;
  PathTask inner = task;
  inner.query = task.query.first_bands(task.profile.inner_bands);
  const Communicator& world = task.context.world;
  world.on_root([&] {
    inner.profile = profile_within(inner.query.cutoff, task.profile, task.swept.prepared());
  });
  world.broadcast(inner.profile);
  return split_solver(inner, select_method(inner).solver, std::move(solver));
}

}  // namespace

const Method& find_method(std::string_view text) {
  for (const Method* method : methods::all()) {
    if (text == method->name() || (!method->setting().empty() &&
                                   text == fmt::format("{}:{}", method->name(), method->setting())))
      return *method;
  }
  refuse("`force_method` must be one of {}; not {}", method_names(), excerpt(text));
}

std::string method_names() {
  std::vector<std::string> names;
  for (const Method* method : methods::all()) {
    names.emplace_back(method->name());
    if (!method->setting().empty()) names.back() += fmt::format("[:{}]", method->setting());
  }
  return join(names, ", ");
}

Recipe choose_recipe(const Graph& graph, const Query& query, std::uint64_t sources,
                     bool partitioned, std::string_view forced, bool may_dissect) {
  if (query.in_order) return {{}, 1};
  // No rank sees enough of a partitioned graph to find balls; near labels are the next best thing.
  Profile profile{graph.directed, graph.weighted, partitioned, {.order = SourceOrder::by_label}};
  if (!partitioned) {
    const Method* const method = forced.empty() ? nullptr : &find_method(forced);
    Graph taken = graph;
    profile.directed = taken.directed =
        graph.directed && (graph.arcs() == 0 || !is_symmetric(graph));
    profile.reductions = choose_reductions(
        taken, query,
        may_dissect ? choose_order(taken, query, sources, method) : SourceOrder::balls);
    profile.reductions.undirected = graph.directed && !taken.directed;
    // Not every method takes merged twins.
    if (method != nullptr && !method->why_not(query, profile).empty())
      profile.reductions.twins = false;
  }
  Recipe recipe{profile.reductions};
  for (const Method* method : supporting(query, profile))
    recipe.sources_per_unit = std::max(recipe.sources_per_unit, method->sources_per_unit(sources));
  return recipe;
}

Profile profile_of(const PreparedGraph& prepared, const Reductions& reductions, const Units& units,
                   const Query& query, bool may_probe) {
  const Graph& graph = prepared.graph;
  const std::span<const Node> sources = prepared.sources.first(
      std::min<std::uint64_t>(prepared.sources.size(), query.likely_sources));
  Profile profile{.directed = graph.directed,
                  .weighted = graph.weighted,
                  .reductions = reductions,
                  .nodes = static_cast<double>(graph.nodes()),
                  .arcs = static_cast<double>(graph.arcs()),
                  .sources = static_cast<double>(sources.size()),
                  .units = static_cast<double>(units.count())};
  // A probe would take a good part of the time of a very small graph.
  const bool assumes = graph.nodes() <= 256 || !may_probe;
  const bool probes = !assumes && supporting(query, profile).size() > 1;
  const auto measure = [&] {
    if (assumes) profile.assume(4, true);
    if (probes) profile.probe(graph, sources, query.cutoff);
  };
  if (reductions.order != SourceOrder::dissection) {
    measure();
    return profile;
  }
  side_by_side(measure, [&] {
    // Shortcuts are numbered in 32 bits.
    profile.fill = count_fill(skeleton(graph), std::min(Arc{256} * graph.nodes(), Arc{1} << 30U));
  });
  for (const Method* method : supporting(query, profile)) {
    if (probes && method->takes_bands_singly() && profile.fill && !query.distances_only)
      find_inner_bands(profile, query, prepared, *method);
  }
  return profile;
}

PathTask make_task(const SweptGraph& swept, const Reductions& reductions, const Units& units,
                   const Query& query, const Context& context, std::uint64_t sum_bytes,
                   std::uint64_t score_bytes, const std::optional<Profile>& known) {
  const Communicator& world = context.world;
  const Graph& graph = swept.graph();
  const Profile flags{graph.directed, graph.weighted, swept.halo() != nullptr, reductions};
  PathTask task{swept, query, context, flags, {sum_bytes, score_bytes}};
  Resources& bytes = task.resources;
  bytes.fixed = sum_bytes + Resources::state_per_node * graph.nodes();
  bytes.comfortable = comfortable_bytes(graph, context.memory, bytes.fixed + score_bytes);
  const SpareMemory spare = task.spare();
  const std::uint64_t narrowest = SweepMemory(swept, graph, query).batch_bytes(min_width);
  bytes.per_thread = world.min(left_of((spare.each + bytes.fixed) / context.threads, bytes.fixed));
  bytes.spare_each = world.min(left_of(std::min(bytes.comfortable, spare.each), narrowest));
  bytes.spare_alone = world.min(left_of(std::min(bytes.comfortable, spare.alone), narrowest));
  bytes.ranks_on_host = world.min(world.on_this_host().size());
  if (flags.partitioned) return task;
  world.on_root([&] {
    // Where only the lean search fits, the probe's reversed graph may not.
    const bool may_probe = query.distances_only || !should_be_lean(task);
    task.profile =
        known ? *known : profile_of(swept.prepared(), reductions, units, query, may_probe);
  });
  world.broadcast(task.profile);
  return task;
}

std::vector<RankedMethod> rank_methods(const Query& query, const Profile& profile) {
  std::vector<RankedMethod> ranked;
  for (const Method* method : supporting(query, profile)) {
    ranked.push_back(
        {method,
         method->takes_bands_singly()
             ? profile.inner_cost + cost_from_band(profile.inner_bands, *method, query, profile)
             : method->cost(query, profile) + cost_of_inner_shells(query, profile)});
  }
  assert(!ranked.empty());
  std::ranges::stable_sort(ranked, {}, &RankedMethod::cost);
  return ranked;
}

Selection select_method(const PathTask& task) {
  if (!task.context.forced_method.empty()) return select_forced(task);
  std::vector<RankedMethod> ranked = rank_methods(task.query, task.profile);
  std::vector<std::string> words;
  for (const auto& [method, cost] : ranked) {
    if (std::isfinite(cost))
      words.push_back(fmt::format("{} {:.3g}", method->name(), (1 + cost) / (1 + ranked[0].cost)));
  }
  std::stable_partition(ranked.begin(), ranked.end(), [&](RankedMethod one) {
    return std::isfinite(one.cost) && one.method->fits(task);
  });
  // Only methods on a hierarchy are ever infeasible, and they are never the only ones.
  for (bool told = false;; ranked.erase(ranked.begin())) {
    try {
      return {solver_for(task, *ranked.at(0).method), ranked[0].cost, join(words, ", ")};
    } catch (const Infeasible& obstacle) {
      if (std::exchange(told, true)) continue;
      task.context.notes.note(
          "this graph has small separators, but the fast method for those is not used: {}",
          obstacle.what());
    }
  }
}

}  // namespace betwixt
