#include "walks/amounts.hpp"

namespace betwixt {
namespace {

/// Beyond this many steps, even a few walks can take long.
constexpr std::uint64_t long_walk = 2048;

std::uint64_t most_steps(const HeldGraph& held, std::uint32_t kappa) {
  return std::clamp<std::uint64_t>(held.edges(), 1, kappa);
}

}  // namespace

std::uint64_t walks_per_unit(const HeldGraph& held) {
  return std::clamp<std::uint64_t>(held.nodes() / 32, 4096, 1U << 22U);
}

std::uint64_t walks_at_once(const HeldGraph& held, std::uint32_t kappa) {
  constexpr std::uint64_t in_a_message = 256;
  // Every step searches the path so far, which doubles its cost at some hundred steps.
  const std::uint64_t steps = std::min(most_steps(held, kappa), long_walk);
  const std::uint64_t in_a_moment = (1U << 21U) / (steps * (1 + steps / 256));
  const std::uint64_t ranks = held.team.size();
  return std::min(in_a_moment * ranks,
                  std::max(walks_per_unit(held), in_a_message * ranks * ranks));
}

GrainSize grain_of_walks(const HeldGraph& held, std::uint32_t kappa) {
  return {.least = 256,
          .most = walks_at_once(held, kappa),
          .brief = most_steps(held, kappa) <= long_walk};
}

std::uint64_t mail_of_walks(const HeldGraph& held, std::uint32_t kappa) {
  if (held.team.size() == 1) return 0;
  // A walk has 24 bytes and 4 for each step, and a step's credit 8; each is held at both ends.
  const std::uint64_t steps = std::min(most_steps(held, kappa), long_walk);
  return walks_at_once(held, kappa) / held.team.size() * 2 * (24 + 12 * steps);
}

}  // namespace betwixt
