// Times igraph from a subset of the sources, which for betweenness only its C interface has.
//   peer_igraph GRAPH.h5 SOURCES [weighted] [edges | closeness | cutoff K]
// Prints the seconds of a call from that many sources, and of a call from the first of them alone,
// which shows what a call costs to set up. By default the call is the betweenness of the nodes.
#include <igraph.h>

#include <iostream>
#include <numeric>
#include <random>

#include "graph/build.hpp"
#include "io/read_graph.hpp"
#include "support/error.hpp"
#include "support/stopwatch.hpp"

namespace {

using betwixt::Node;

constexpr const char* usage =
    "peer_igraph GRAPH.h5 SOURCES [weighted] [edges | closeness | cutoff K]";

struct Request {
  std::size_t sources = 0;
  bool weighted = false;
  std::string measure = "nodes";
  double cutoff = 0;
};

Request parse(const std::vector<std::string>& words) {
  if (words.size() < 3) betwixt::refuse("usage: {}", usage);
  Request request{.sources = std::stoul(words[2])};
  for (std::size_t i = 3; i < words.size(); ++i) {
    if (words[i] == "weighted") {
      request.weighted = true;
    } else if (words[i] == "edges" || words[i] == "closeness") {
      request.measure = words[i];
    } else if (words[i] == "cutoff" && i + 1 < words.size()) {
      request.measure = words[i];
      request.cutoff = std::stod(words[++i]);
    } else {
      betwixt::refuse("usage: {}", usage);
    }
  }
  return request;
}

/// igraph's betweenness with a cutoff takes every source, in order, and reports its progress before
/// each. This stops it when it has done `sources_left` of them.
std::size_t sources_left = 0;
igraph_error_t count_source(const char* /*message*/, igraph_real_t percent, void* /*data*/) {
  return percent < 100 && sources_left-- == 0 ? IGRAPH_INTERRUPTED : IGRAPH_SUCCESS;
}

/// An order whose first `count` nodes are a fair sample. They come in ranges from all over the
/// graph, and the others keep their order, so the cache serves about as well as in a whole run.
std::vector<Node> sample_first(Node nodes, std::size_t count) {
  constexpr std::size_t range = 16;
  const std::size_t period = std::max(range, nodes / (count / range + 1));
  std::vector<Node> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(),
                        [&](Node v) { return (v + period / 2) % period < range; });
  return order;
}

double seconds_for(const betwixt::Graph& graph, const Request& request, std::size_t count) {
  std::vector<igraph_integer_t> ends;
  std::vector<double> lengths;
  graph.each_edge([&](Node tail, Node head, betwixt::Arc arc) {
    ends.insert(ends.end(), {tail, head});
    lengths.push_back(graph.length(arc));
  });
  std::vector<igraph_integer_t> sources(graph.nodes());
  std::iota(sources.begin(), sources.end(), 0);
  std::shuffle(sources.begin(), sources.end(), std::mt19937(1));
  sources.resize(std::min(count, sources.size()));

  igraph_vector_int_t ends_view;
  igraph_vector_int_t sources_view;
  igraph_vector_t lengths_view;
  igraph_vector_int_view(&ends_view, ends.data(), std::ssize(ends));
  igraph_vector_int_view(&sources_view, sources.data(), std::ssize(sources));
  igraph_vector_view(&lengths_view, lengths.data(), std::ssize(lengths));
  const igraph_vector_t* const weights = graph.weighted ? &lengths_view : nullptr;
  const igraph_vs_t from = igraph_vss_vector(&sources_view);
  const igraph_vs_t all = igraph_vss_all();
  igraph_t peer;
  igraph_create(&peer, &ends_view, graph.nodes(), graph.directed);
  igraph_vector_t scores;
  igraph_vector_init(&scores, 0);
  const betwixt::Stopwatch watch;
  if (request.measure == "edges") {
    igraph_edge_betweenness_subset(&peer, &scores, igraph_ess_all(IGRAPH_EDGEORDER_ID),
                                   graph.directed, from, all, weights);
  } else if (request.measure == "closeness") {
    igraph_closeness(&peer, &scores, nullptr, nullptr, from, IGRAPH_OUT, weights, true);
  } else if (request.measure == "cutoff") {
    sources_left = count;
    igraph_set_progress_handler(count_source);
    const igraph_error_t end =
        igraph_betweenness_cutoff(&peer, &scores, all, graph.directed, weights, request.cutoff);
    if (count < graph.nodes() && end != IGRAPH_INTERRUPTED)
      betwixt::fail("igraph did not stop after {} sources", count);
  } else {
    igraph_betweenness_subset(&peer, &scores, all, graph.directed, from, all, weights);
  }
  const double seconds = watch.seconds();
  igraph_vector_destroy(&scores);
  igraph_destroy(&peer);
  return seconds;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const Request request = parse({argv, argv + argc});
    betwixt::Graph graph =
        betwixt::read_graph(argv[1], {.weighted = request.weighted}, betwixt::Notes())
            .network.graph;
    if (request.measure == "cutoff" && request.sources < graph.nodes())
      graph = betwixt::induced(graph, sample_first(graph.nodes(), request.sources));
    // The first call of a process also pays for its heap.
    seconds_for(graph, request, 1);
    const double one = seconds_for(graph, request, 1);
    std::cout << seconds_for(graph, request, request.sources) << ' ' << one << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
