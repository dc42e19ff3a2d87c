#include "engine/held_graph.hpp"

#include "support/memory.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// For MPI's and HDF5's buffers, and for rounding to whole pages.
constexpr std::uint64_t reserve = 24 * mebibyte;

}  // namespace

Setting Setting::replicated(const World& world, Graph graph) {
  Node nodes = graph.nodes();
  Arc arcs = graph.arcs();
  world.broadcast(nodes);
  world.broadcast(arcs);
  world.broadcast(graph.directed);
  world.broadcast(graph.weighted);
  Setting setting;
  setting.world = world;
  setting.graph = std::move(graph);
  setting.partition = {{0, nodes}, {0, arcs}};
  setting.memory = memory_share(world.ranks_on_host());
  return setting;
}

std::uint64_t Setting::spare(std::uint64_t bytes) const {
  return memory - std::min(memory, resident_memory() + reserve + bytes);
}

void Setting::require(std::uint64_t bytes, std::string_view purpose) const {
  world.together([&] {
    // An import for a partitioned run may hold the whole graph, and does not count.
    const std::uint64_t needed =
        std::max(resident_memory() + reserve + bytes, partitioned ? 0 : peak_memory());
    if (needed <= memory) return;
    refuse("too little memory for {}: a rank needs {} and may use {}. {}", purpose,
           show_size(needed), show_size(memory), memory_advice());
  });
}

std::string Setting::memory_advice() const {
  return fmt::format("{}, or {}", memory_given ? "Raise --memory" : "Run fewer ranks on each host",
                     partitioned ? "use more ranks and hosts"
                                 : "split the graph over the ranks with --layout partitioned");
}

namespace {

template <class T>
Buffer<T> add_both_arcs(const Setting& setting, std::span<const T> arcs) {
  const Graph& graph = setting.graph;
  if (graph.directed) return Buffer<T>(arcs);
  const Node first = setting.first_node();

  // An edge is listed at its smaller end, to which the larger end sends its arc's value.
  struct Parcel {
    Node smaller;
    T value;
  };
  const World team = setting.team();
  Mail<Parcel> mail(team.size());
  Buffer<T> totals;
  totals.reserve(graph.arcs());
  Buffer<Arc> next(graph.nodes());  // for each node, its first edge that lacks the second value
  for (Node v = 0; v < graph.nodes(); ++v) {
    next[v] = totals.size();
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
      const Node head = graph.heads[a];
      if (head > first + v) {
        totals.push_back(arcs[a]);
      } else if (head >= first) {
        totals[next[head - first]++] += arcs[a];
      } else {
        mail.out[setting.partition.owner(head)].push_back({head, arcs[a]});
      }
    }
  }
  team.exchange(mail);
  for (const auto [smaller, value] : mail.in) totals[next[smaller - first]++] += value;
  return totals;
}

}  // namespace

Buffer<double> edge_totals(const Setting& setting, std::span<const double> arcs) {
  return add_both_arcs(setting, arcs);
}

Buffer<std::uint64_t> edge_totals(const Setting& setting, std::span<const std::uint64_t> arcs) {
  return add_both_arcs(setting, arcs);
}

std::size_t own_edges(const Setting& setting) {
  if (!setting.partitioned) return setting.edges();
  std::size_t count = 0;
  for (Node v = 0; v < setting.graph.nodes(); ++v) {
    for (const Node head : setting.graph.neighbours(v))
      count += setting.graph.directed || head > setting.first_node() + v ? 1U : 0U;
  }
  return count;
}

}  // namespace betwixt
