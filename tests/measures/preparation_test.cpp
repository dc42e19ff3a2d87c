#include <atomic>
#include <csignal>
#include <thread>

#include "graph/generators.hpp"
#include "helpers/forced.hpp"
#include "paths/hierarchy/elimination_tree.hpp"
#include "paths/hierarchy/order.hpp"
#include "support/parallel.hpp"

namespace betwixt::testing {
namespace {

/// All that comes before the first unit of exact betweenness, on three threads.
void prepare_to_dissect(const Graph& graph) {
  const Context context{.threads = 3, .forced_method = "dissection"};
  HeldGraph held = HeldGraph::whole(context.world, graph);
  Computation computation(*find_definition("betweenness"), to_parameters(BetweennessOptions()),
                          held, context);
  computation.follow(make_plan(held, computation.work(), context)).build_tables();
}

TEST(Preparation, CanBeInterruptedAtAnyPoint) {
  const Graph graph = generate({"rgg", 14'000, 6}).graph;
  int stops = 0;
  for (int allowed = 0;; allowed += 1 + allowed / 2, ++stops) {
    int asked = 0;
    const Interruptible scope([&] { return asked++ >= allowed; });
    try {
      prepare_to_dissect(graph);
      break;
    } catch (const Interrupted&) {
      EXPECT_EQ(parallel_threads(), 1);
    }
  }
  EXPECT_GE(stops, 8);
}

TEST(Preparation, IsCancelledByItsCaller) {
  // The method is refused only once there is a plan.
  const Context context{.threads = 2, .forced_method = "multi-source-bfs"};
  const Graph graph = generate({"rgg", 300'000, 6, 0, false, true}).graph;
  try {
    compute(graph, BetweennessOptions(), context,
            [calls = 0](double) mutable { return ++calls < 2; });
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), Status::stopped) << error.what();
  }
}

TEST(Preparation, LeavesTheSignalHandlersAloneWhileItRuns) {
  const auto handlers = [] {
    std::vector<void (*)(int)> all;
    for (const int signal : {SIGTERM, SIGABRT, SIGINT}) {
      struct sigaction action {};
      sigaction(signal, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  std::atomic<bool> done = false;
  std::thread watcher([&] {
    while (!done && handlers() == before) std::this_thread::yield();
    EXPECT_TRUE(done);
  });
  prepare_to_dissect(generate({"rgg", 14'000, 6}).graph);
  done = true;
  watcher.join();
}

TEST(Preparation, TheOrderOfALatticeHasLittleFill) {
  constexpr Node side = 127;
  EdgeList list{.nodes = side * side};
  for (Node v = 0; v < list.nodes; ++v) {
    if (v % side > 0) list.add(v - 1, v);
    if (v >= side) list.add(v - side, v);
  }
  const Graph lattice = build_graph(std::move(list));
  const Fill fill = count_fill(induced(lattice, dissection_order(lattice)), UINT32_MAX).value();
  // The order of the rows has 126 for each node.
  EXPECT_LT(fill.edges, 19 * lattice.nodes());
}

TEST(Preparation, GraphsWithoutSmallSeparatorsAreOrderedToo) {
  for (const Graph& graph : {generate({"er", 200, 190}).graph, generate({"ba", 2000, 10}).graph,
                             skeleton(layers(2, 150)), skeleton(layers(40, 5))}) {
    Buffer<Node> order = dissection_order(graph);
    std::ranges::sort(order);
    EXPECT_TRUE(std::ranges::equal(order, tabulate(graph.nodes(), [](Node v) { return v; })));
  }
}

}  // namespace
}  // namespace betwixt::testing
