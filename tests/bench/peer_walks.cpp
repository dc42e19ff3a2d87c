// Textbook loops for the walks, one walk at a time: the benchmark's baseline and a reference.
//   peer_walks GRAPH.h5 kpath|erw|werw WALKS [SCORES.txt]
// Prints the seconds that the walks took.
#include <cmath>
#include <fstream>
#include <iostream>
#include <random>

#include "io/read_graph.hpp"
#include "support/error.hpp"
#include "support/stopwatch.hpp"

namespace {

using betwixt::Arc;
using betwixt::Graph;
using betwixt::Node;

std::mt19937_64 engine(1);

template <class Count>
Count below(Count bound) {
  return std::uniform_int_distribution<Count>(0, bound - 1)(engine);
}

/// Rejection sampling, with a scan when rejections pile up.
std::vector<double> node_walks(const Graph& graph, std::uint64_t walks) {
  const auto kappa =
      static_cast<std::size_t>(std::log(static_cast<double>(graph.nodes() + graph.edges())));
  std::vector<double> credits(graph.nodes());
  std::vector<Node> path;
  std::vector<Node> free;
  const auto on_path = [&](Node v) { return std::find(path.begin(), path.end(), v) != path.end(); };
  for (std::uint64_t walk = 0; walk < walks; ++walk) {
    for (path.assign(1, below(graph.nodes())); path.size() <= kappa;) {
      const auto list = graph.neighbours(path.back());
      free.clear();
      for (std::size_t tries = 0; tries < std::min<std::size_t>(list.size(), 4) && free.empty();
           ++tries) {
        const Node head = list[below(list.size())];
        if (!on_path(head)) free.push_back(head);
      }
      if (free.empty())
        std::remove_copy_if(list.begin(), list.end(), std::back_inserter(free), on_path);
      if (free.empty()) break;
      path.push_back(free.size() == 1 ? free[0] : free[below(free.size())]);
    }
    for (std::size_t i = 1; i < path.size(); ++i)
      credits[path[i]] += static_cast<double>(path.size() - i);
  }
  return credits;
}

/// Scans the neighbours at each step. `edge_of` numbers each arc's edge.
std::vector<double> edge_walks(const Graph& graph, const std::vector<std::uint32_t>& edge_of,
                               std::uint64_t walks, bool reinforced) {
  const double beta = 1 / static_cast<double>(graph.edges());
  std::vector<double> scores(graph.edges(), beta);
  std::vector<bool> used(graph.edges());
  std::vector<std::uint32_t> trail;
  std::vector<std::pair<double, Arc>> free;
  for (std::uint64_t walk = 0; walk < walks; ++walk) {
    Node at = reinforced ? graph.heads[below(graph.arcs())] : below(graph.nodes());
    while (trail.size() < 20) {
      double total = 0;
      free.clear();
      for (Arc a = graph.offsets[at]; a < graph.offsets[at + 1]; ++a) {
        if (!used[edge_of[a]]) free.emplace_back(total += reinforced ? scores[edge_of[a]] : 1, a);
      }
      if (free.empty()) break;
      const std::pair<double, Arc> target(std::uniform_real_distribution<>(0, total)(engine), 0);
      const Arc arc = (reinforced ? *std::lower_bound(free.begin(), free.end() - 1, target)
                                  : free[below(free.size())])
                          .second;
      trail.push_back(edge_of[arc]);
      used[trail.back()] = true;
      scores[trail.back()] += beta;
      at = graph.heads[arc];
    }
    for (const std::uint32_t edge : trail) used[edge] = false;
    trail.clear();
  }
  return scores;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 4) betwixt::refuse("usage: peer_walks GRAPH.h5 kpath|erw|werw WALKS [SCORES.txt]");
    const Graph graph =
        betwixt::read_graph(argv[1], {.directed = false}, betwixt::Notes()).network.graph;
    const std::string method = argv[2];
    std::vector<std::uint32_t> edge_of(graph.arcs());
    std::uint32_t edge = 0;
    graph.each_edge(
        [&](Node tail, Node head, Arc a) { edge_of[a] = edge_of[graph.arc(head, tail)] = edge++; });
    const betwixt::Stopwatch watch;
    const std::vector<double> scores =
        method == "kpath" ? node_walks(graph, std::stoul(argv[3]))
                          : edge_walks(graph, edge_of, std::stoul(argv[3]), method == "werw");
    std::cout << watch.seconds() << '\n';
    std::ofstream file(argc > 4 ? argv[4] : "/dev/null");
    for (const double score : scores) file << score << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
