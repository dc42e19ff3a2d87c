// Times igraph's betweenness from a random subset of the sources, which only its C interface has.
//   peer_igraph GRAPH.h5 SOURCES [weighted]
#include <igraph.h>

#include <iostream>
#include <numeric>
#include <random>

#include "io/read_graph.hpp"
#include "support/error.hpp"
#include "support/stopwatch.hpp"

namespace {

double seconds_for(const betwixt::Graph& graph, std::size_t count) {
  std::vector<igraph_integer_t> ends;
  std::vector<double> lengths;
  graph.each_edge([&](betwixt::Node tail, betwixt::Node head, betwixt::Arc arc) {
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
  igraph_t peer;
  igraph_create(&peer, &ends_view, graph.nodes(), graph.directed);
  igraph_vector_t scores;
  igraph_vector_init(&scores, 0);
  const betwixt::Stopwatch watch;
  igraph_betweenness_subset(&peer, &scores, igraph_vss_all(), graph.directed,
                            igraph_vss_vector(&sources_view), igraph_vss_all(),
                            graph.weighted ? &lengths_view : nullptr);
  const double seconds = watch.seconds();
  igraph_vector_destroy(&scores);
  igraph_destroy(&peer);
  return seconds;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 3) betwixt::refuse("usage: peer_igraph GRAPH.h5 SOURCES [weighted]");
    const auto loaded = betwixt::read_graph(argv[1], {.weighted = argc > 3}, betwixt::Notes());
    std::cout << seconds_for(loaded.network.graph, std::stoul(argv[2])) << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
