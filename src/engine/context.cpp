#include "engine/context.hpp"

#include "support/quantities.hpp"

namespace betwixt {

std::uint64_t Context::on_host(std::uint64_t bytes) const {
  return world.on_this_host().sum(memory.use().own + memory.reserve + bytes) +
         replicas.shared_bytes;
}

void Context::require(std::uint64_t bytes, std::string_view purpose, std::uint64_t shared) const {
  const Communicator host = world.on_this_host();
  const MemoryUse use = memory.use();
  const std::uint64_t for_rank = std::max(use.now + memory.reserve + bytes + shared, use.peak);
  const std::uint64_t for_host = on_host(bytes) + shared;
  const std::uint64_t for_least = host.min(use.own + memory.reserve + bytes);
  world.together([&] {
    if (host.size() > 1 && for_host > memory.host_limit) {
      const std::uint64_t surplus = (for_host - memory.host_limit - 1) / (for_least + 1) + 1;
      refuse(
          "too little memory for {}: the {} ranks of a host need {}, of which they share {} and "
          "each takes {}, and may use {}. {}",
          purpose, host.size(), show_size(for_host), show_size(replicas.shared_bytes + shared),
          show_size(for_least), show_size(memory.host_limit),
          memory.host_advice(host.size() - std::min<std::uint64_t>(surplus, host.size())));
    }
    if (for_rank <= memory.limit) return;
    refuse("too little memory for {}: {} needs {} and may use {}. {}", purpose,
           world.size() > 1 ? "a rank" : "the run", show_size(for_rank), show_size(memory.limit),
           memory.advice);
  });
}

SpareMemory Context::spare(std::uint64_t bytes) const {
  const std::uint64_t of_rank = left_of(memory.limit, memory.use().now + memory.reserve + bytes);
  const std::size_t ranks = world.on_this_host().size();
  if (ranks == 1) return {of_rank, of_rank};
  const std::uint64_t of_host = left_of(memory.host_limit, on_host(bytes));
  return {std::min(of_rank, of_host / ranks), std::min(of_rank, of_host)};
}

std::optional<Transport::Bytes> Context::replica_of(Transport::Bytes bytes) const {
  const std::size_t size = world.max(world.root() ? bytes.size() : 0);
  replicas.bytes += size;
  if (world.size() == 1) return std::nullopt;
  if (size == 0) return Transport::Bytes();
  Hosts& hosts = *world.hosts();
  const bool several = world.on_this_host().size() > 1;
  const bool shared = several && hosts.can_share(size);
  const bool falls_back = world.any(several && !shared);
  if (falls_back && !std::exchange(replicas.warned, true)) {
    notes.warn(
        "a host's shared memory (/dev/shm) has no room for {} of the graph, so each of its ranks "
        "takes a copy. Give it more room, or run fewer ranks with more `threads`",
        show_size(size));
  }
  require(shared ? 0 : size, falls_back ? "a copy of the graph on each rank" : "the graph",
          shared ? size : 0);
  if (shared) replicas.shared_bytes += size;
  return hosts.replicate(bytes, size, shared);
}

}  // namespace betwixt
