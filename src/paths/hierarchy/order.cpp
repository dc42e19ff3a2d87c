#include "paths/hierarchy/order.hpp"

#include <malloc.h>
#include <metis.h>
#include <array>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <numeric>
#include <vector>

#include "graph/build.hpp"
#include "paths/hierarchy/elimination_tree.hpp"
#include "support/error.hpp"
#include "support/library_mutex.hpp"

namespace betwixt {
namespace {

/// METIS replaces two signal handlers, restores them without their flags, and reseeds the C
/// library's random numbers. This guard restores all three. It also blocks SIGTERM on this thread,
/// so that signal waits unless another thread takes it.
class MetisGuard {
 public:
  MetisGuard()
      : lock_(library_mutex(Library::metis)),
        random_state_(initstate(1, own_state_.data(), own_state_.size())) {
    sigset_t termination;
    sigemptyset(&termination);
    sigaddset(&termination, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &termination, &mask_);
    sigaction(SIGTERM, nullptr, &on_termination_);
    sigaction(SIGABRT, nullptr, &on_abort_);
  }
  MetisGuard(const MetisGuard&) = delete;
  MetisGuard& operator=(const MetisGuard&) = delete;
  ~MetisGuard() {
    setstate(random_state_);
    sigaction(SIGABRT, &on_abort_, nullptr);
    sigaction(SIGTERM, &on_termination_, nullptr);
    pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
  }

 private:
  std::scoped_lock<std::recursive_mutex> lock_;
  alignas(std::int32_t) std::array<char, 128> own_state_{};
  char* random_state_;
  sigset_t mask_{};
  struct sigaction on_termination_ {};
  struct sigaction on_abort_ {};
};

std::vector<idx_t> metis_order(const Graph& graph) {
  auto nodes = static_cast<idx_t>(graph.nodes());
  std::vector<idx_t> order(graph.nodes());
  std::iota(order.begin(), order.end(), 0);
  if (graph.arcs() == 0) return order;
  std::vector<idx_t> offsets(graph.offsets.begin(), graph.offsets.end());
  std::vector<idx_t> heads(graph.heads.begin(), graph.heads.end());
  std::vector<idx_t> places(graph.nodes());
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  const MetisGuard guard;
  const int status = METIS_NodeND(&nodes, offsets.data(), heads.data(), nullptr, options.data(),
                                  order.data(), places.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) fail("METIS could not order the graph: status {}", status);
#ifdef __GLIBC__
  // What METIS has freed would otherwise count against the run's memory to the end.
  malloc_trim(0);
#endif
  return order;
}

/// What is left of a graph as its nodes are eliminated.
struct Remainder {
  Graph graph;
  Buffer<Node> names;  ///< each node's number in the whole graph
};

/// Eliminates an independent set of nodes of degree 3 or less, which about halves every chain.
Remainder eliminate_low_degree(const Remainder& before, Buffer<Node>& eliminated) {
  constexpr Node few = 3;
  const Graph& graph = before.graph;
  enum class Choice : std::uint8_t { open, eliminate, keep };
  Buffer<Choice> choices(graph.nodes());
  for (Node degree = 0; degree <= few; ++degree) {
    for (Node v = 0; v < graph.nodes(); ++v) {
      if (graph.degree(v) != degree || choices[v] != Choice::open) continue;
      choices[v] = Choice::eliminate;
      for (const Node w : graph.neighbours(v)) choices[w] = Choice::keep;
    }
  }
  Remainder after;
  Buffer<Node> places(graph.nodes());
  for (Node v = 0; v < graph.nodes(); ++v) {
    places[v] = static_cast<Node>(after.names.size());
    (choices[v] == Choice::eliminate ? eliminated : after.names).push_back(before.names[v]);
  }
  EdgeList list{.nodes = static_cast<Node>(after.names.size())};
  for (Node v = 0; v < graph.nodes(); ++v) {
    for (const Node u : graph.neighbours(v)) {
      if (choices[v] != Choice::eliminate) {
        if (v < u && choices[u] != Choice::eliminate) list.add(places[v], places[u]);
        continue;
      }
      for (const Node w : graph.neighbours(v)) {
        if (u < w) list.add(places[u], places[w]);
      }
    }
  }
  after.graph = build_graph(std::move(list));
  return after;
}

}  // namespace

Buffer<Node> dissection_order(const Graph& graph) {
  assert(!graph.directed && graph.arcs() <= most_arcs_to_order);
  Buffer<Node> order;
  Remainder left{graph, Buffer<Node>(graph.nodes())};
  std::iota(left.names.begin(), left.names.end(), Node{0});
  // Eliminating a node here is much cheaper than having METIS order it.
  for (bool shrinking = true; shrinking;) {
    const std::uint64_t before = left.names.size();
    left = eliminate_low_degree(left, order);
    shrinking = left.names.size() * 10 < before * 9;
  }
  for (const idx_t v : metis_order(left.graph)) order.push_back(left.names[static_cast<Node>(v)]);

  Buffer<Node> arranged = post_order(elimination_parents(induced(graph, order)));
  for (Node& v : arranged) v = order[v];
  return arranged;
}

}  // namespace betwixt
