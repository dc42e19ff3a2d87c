#include "engine/preparing.hpp"

#include "support/quantities.hpp"

namespace betwixt {

PreparingThreads::PreparingThreads(const Context& context, const HeldGraph& held) {
  const std::uint64_t useful = (held.nodes() + held.edges()) >> 14U;
  if (useful <= 1) return;
  const Communicator host = context.world.on_this_host();
  std::uint64_t threads = context.threads;
  if (host.size() > 1) {
    const CoreSet own = own_cores();
    Buffer<CoreSet> of_host;
    host.gather_all<CoreSet>({&own, 1}, of_host);
    const std::uint64_t all = host.sum(threads);
    if (context.world.root()) {
      affinity_.emplace(of_host);
      threads = std::clamp<std::uint64_t>(cores_allowed(), threads, all);
    }
  }
  // A helper takes a few mebibytes at most, and the rest is for the preparation itself.
  const std::uint64_t affordable = 1 + context.spare().alone / (32 * mebibyte);
  helpers_.emplace(static_cast<unsigned>(std::min({threads, useful, affordable})));
}

}  // namespace betwixt
