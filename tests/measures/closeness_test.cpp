#include "measures/closeness.hpp"

#include <map>

#include "helpers/all_pairs.hpp"
#include "helpers/forced.hpp"
#include "helpers/naive_weights.hpp"
#include "measures/kcentrality.hpp"

namespace betwixt::testing {
namespace {

struct Distances {
  Values reach, harmonic, closeness;
  double pairs = 0;
  double mean_degree_sum = 0;
};

Distances naive_distances(const Graph& graph, const AllPairs& pairs, double cutoff) {
  const Node n = graph.nodes();
  Distances found{Values(n), Values(n), Values(n)};
  for (Node s = 0; s < n; ++s) {
    double far = 0;
    for (Node t = 0; t < n; ++t) {
      if (s == t || pairs.within(s, t, cutoff))
        found.mean_degree_sum += graph.degree(t) / static_cast<double>(n);
      if (!pairs.within(s, t, cutoff)) continue;
      ++found.reach[s];
      far += pairs.distance(s, t);
      found.harmonic[s] += 1 / pairs.distance(s, t);
    }
    if (far > 0) found.closeness[s] = found.reach[s] * found.reach[s] / far / (n - 1);
    found.pairs += found.reach[s];
  }
  return found;
}

/// Goes through the searches that the graph and the cutoff allow, and the program's own choice.
Forced method_for(const Graph& graph, double cutoff, unsigned seed) {
  std::vector<Forced> methods = {{}, by("dissection")};
  if (cutoff == no_cutoff) methods.push_back(by("phast"));
  if (graph.weighted)
    methods.insert(methods.end(), {by("single-source"), by("bellman-ford"), by("label-correcting"),
                                   by("label-correcting:scattered")});
  return methods[std::mt19937(seed)() % methods.size()];
}

TEST(Closeness, EqualsTheReference) {
  unsigned seed = 0;
  for (const std::string& target : Simd::available()) {
    for (int trial = 0; trial < 120; ++trial, ++seed) {
      SCOPED_TRACE(seed);
      const Graph graph = random_graph(seed, seed % 2 == 1, seed % 4 >= 2, trial == 0 ? 700 : 90);
      const double cutoff = seed % 3 == 0 ? INFINITY : (1 + seed % 5) * (graph.weighted ? 0.1 : 1);
      const std::string direction = seed % 7 < 3 ? "in" : "out";
      const Scores found =
          compute_by(method_for(graph, cutoff, seed), graph, ClosenessOptions{cutoff, direction},
                     {.threads = 2, .simd = Simd(target)})
              .scores;
      const Graph followed = direction == "in" ? reversed(graph) : graph;
      const Distances expected = naive_distances(followed, AllPairs(followed), cutoff);
      EXPECT_TRUE(close(column(found.nodes, "closeness"), expected.closeness));
      EXPECT_TRUE(close(column(found.nodes, "harmonic"), expected.harmonic));
      EXPECT_EQ(column(found.nodes, "reach"), expected.reach);
    }
  }
}

/// Every column that the options give within a radius, by its name.
std::map<std::string, Values> naive_accessibility(const AllPairs& pairs, Node n,
                                                  const ClosenessOptions& options, double radius,
                                                  double decay) {
  std::map<std::string, Values> found;
  for (Node s = 0; s < n; ++s) {
    const auto weight_of = [&](Node t) {
      return options.node_weights ? options.node_weights->at(t) : 1;
    };
    const auto sum = [&](const std::string& name, const auto& term) {
      double total = 0;
      for (Node t = 0; t < n; ++t)
        total += pairs.within(s, t, radius) ? term(weight_of(t), pairs.distance(s, t)) : 0;
      return found[name].emplace_back(total);
    };
    sum("reach", [](double, double) { return 1.0; });
    sum("harmonic", [](double w, double d) { return w / d; });
    sum("gravity", [&](double w, double d) { return w * std::exp(-d / decay); });
    const double weight = sum("weight", [](double w, double) { return w; });
    const double farness = sum("farness", [](double w, double d) { return w * d; });
    double others = 0;
    for (Node t = 0; t < n; ++t) others += t == s ? 0 : weight_of(t);
    found["mean_distance"].push_back(weight > 0 ? farness / weight : 0);
    found["closeness"].push_back(weight > 0 ? weight / farness * weight / others : 0);
  }
  if (!options.decay) found.erase("gravity");
  if (!options.node_weights)
    std::erase_if(found, [](const auto& one) {
      return one.first == "weight" || one.first == "mean_distance";
    });
  return found;
}

/// The streets are large enough for the dissection to merge lanes whose distances differ.
TEST(Closeness, WithRadiiWeightsAndADecayEqualsTheReference) {
  for (unsigned seed = 0; seed < 168; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Graph graph = seed % 3 == 0 ? random_graph(seed, seed % 2 == 1, seed % 4 < 2, 60)
                                      : street_map(seed, seed % 5 < 2,
                                                   static_cast<Lengths>(seed % kinds_of_lengths),
                                                   seed % 8 == 1 ? 330 : 150);
    Values radii = some_distances(graph, 1 + random() % 3, seed);
    const double decay = radii.back() / (seed % 4 == 0 ? 20 : 1);
    if (random() % 4 == 0) radii.clear();
    if (radii.empty() || random() % 2 == 0) radii.push_back(no_cutoff);
    ClosenessOptions options{.direction = random() % 2 == 0 ? "in" : "out", .radii = radii};
    if (random() % 2 == 0) options.node_weights = wide_weights(graph.nodes(), seed);
    if (random() % 2 == 0) options.decay = fmt::format("exp:{}", decay);
    const Forced method =
        seed % 8 < 5 ? by_dissection(graph, false, seed) : method_for(graph, radii.back(), seed);
    const Scores found = compute_by(method, graph, options, context_for(seed)).scores;

    const AllPairs pairs(options.direction == "in" ? reversed(graph) : graph);
    for (const double radius : radii) {
      const auto expected = naive_accessibility(pairs, graph.nodes(), options, radius, decay);
      ASSERT_EQ(found.nodes.size(), expected.size() * (radii.size() + 1));
      for (const auto& [name, values] : expected) {
        EXPECT_TRUE(close(column(found.nodes, name_within(name, radius)), values, 1e-11)) << name;
        if (radius != radii.back()) continue;
        EXPECT_TRUE(close(column(found.nodes, name), values, 1e-11)) << name;
      }
    }
  }
}

TEST(KCentralities, EqualTheReference) {
  for (unsigned seed = 0; seed < 176; ++seed) {
    SCOPED_TRACE(seed);
    const bool streets = seed >= 120;
    const Graph graph = streets ? street_map(seed, seed % 2 == 1,
                                             static_cast<Lengths>(seed % kinds_of_lengths), 150)
                                : random_graph(seed, seed % 2 == 1, seed % 4 >= 2, 90);
    const double k = streets ? some_distances(graph, 1, seed).front()
                             : (1 + seed % 5) * (graph.weighted ? 0.1 : 1);
    const std::string direction = seed % 9 < 4 ? "in" : "out";
    Forced method = streets ? by_dissection(graph, true, seed) : method_for(graph, k, seed);
    if (streets ? seed % 8 == 0 : !graph.weighted && seed % 8 >= 4) method.method = "single-source";
    const Scores found =
        compute_by(method, graph, KcentralityOptions{k, direction}, {.threads = 2}).scores;
    const AllPairs pairs(graph);
    const Graph followed = direction == "in" ? reversed(graph) : graph;
    const Distances expected = naive_distances(followed, AllPairs(followed), k);
    const double n = graph.nodes();
    const auto stress = [&](Node s, Node t) {
      return pairs.within(s, t, k) && n > 2 ? n / (n - 2) / expected.pairs : 0;
    };
    EXPECT_TRUE(close(column(found.nodes, "k_stress"), pairs.node_sums(stress, false)));
    EXPECT_TRUE(close(
        column(found.nodes, "k_betweenness"),
        pairs.node_sums([&](Node s, Node t) { return stress(s, t) / pairs.paths(s, t); }, false)));
    EXPECT_TRUE(close(column(found.nodes, "k_closeness"), expected.closeness));
    EXPECT_EQ(column(found.nodes, "reach"), expected.reach);
    EXPECT_NEAR(found.findings.real("mean_degree_sum"), expected.mean_degree_sum, 1e-9);
  }
}

}  // namespace
}  // namespace betwixt::testing
