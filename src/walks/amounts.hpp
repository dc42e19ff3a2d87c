// How many walks are done at a time.
#pragma once

#include "engine/held_graph.hpp"
#include "engine/pending_work.hpp"

namespace betwixt {

/// It depends on neither the layout nor the number of walks.
std::uint64_t walks_per_unit(const HeldGraph& held);

/// For one worker, or one on each rank of a team: few enough to be done in a moment, and enough to
/// fill the messages between the ranks.
std::uint64_t walks_at_once(const HeldGraph& held, std::uint32_t kappa);

GrainSize grain_of_walks(const HeldGraph& held, std::uint32_t kappa);

/// The bytes that so many walks and their credits take on their way, on one rank.
std::uint64_t mail_of_walks(const HeldGraph& held, std::uint32_t kappa);

}  // namespace betwixt
