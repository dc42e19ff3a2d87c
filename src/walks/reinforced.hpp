// WERW: each use of an edge makes it likelier. A walk starts in proportion to degree, and takes an
// unused edge with odds 1 + gain × its uses so far.
//
// The process is sequential, so it runs in epochs. The odds are frozen during one, and all workers
// learn of its uses afterwards. After t walks an epoch has max(1, growth × (m/κ + t)) more,
// whatever the ranks and threads.
#pragma once

#include "walks/edge_process.hpp"

namespace betwixt {

struct Reinforcement {
  std::uint64_t walks = 1;  ///< in a run
  double gain = 1;
  double epoch_growth = 0;
  Array<Node> tail_places;  ///< from places_of_tails()
};

/// Collective over the team. For each arc of an undirected graph, the place of its tail in its
/// head's list. Empty for a directed graph.
Array<Node> places_of_tails(const HeldGraph& held);

/// Its counts are the trees of ByUse, of which a rank has one copy.
/// The ranks or teams beyond which more make a run little faster.
std::uint64_t peers_worth_having(const HeldGraph& held, std::uint32_t kappa,
                                 const Reinforcement& reinforcement);

std::unique_ptr<EdgeProcess> reinforced_process(const EdgeProcess::Means& means, WalkRules rules,
                                                const Reinforcement& reinforcement);

}  // namespace betwixt
