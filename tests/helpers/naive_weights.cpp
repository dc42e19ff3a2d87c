#include "helpers/naive_weights.hpp"

#include <cmath>
#include <random>

namespace betwixt::testing {

NaiveWeights::NaiveWeights(const Graph& graph, v2::BetweennessOptions options)
    : options_(std::move(options)),
      halved_(!graph.directed && !options_.trips),
      table_(graph.nodes(), std::vector<double>(graph.nodes(), options_.trips ? 0 : 1)) {
  for (const v2::Trip& trip : options_.trips.value_or(std::vector<v2::Trip>()))
    table_[trip.origin][trip.destination] += trip.amount;
  const auto weight = [&](const std::optional<v2::NodeWeights>& own, Node v) {
    return own ? (*own)[v] : options_.node_weights ? (*options_.node_weights)[v] : 1;
  };
  for (Node s = 0; s < graph.nodes(); ++s) {
    for (Node t = 0; t < graph.nodes(); ++t)
      table_[s][t] *= weight(options_.source_weights, s) * weight(options_.target_weights, t);
  }
}

double NaiveWeights::counted(Node s, Node t, double distance) const {
  const auto member = [](const std::optional<std::vector<Node>>& set, Node v) {
    return !set || std::binary_search(set->begin(), set->end(), v);
  };
  if (!member(options_.sources, s) || !member(options_.targets, t)) return 0;
  if (!options_.decay) return table_[s][t];
  const std::string& decay = *options_.decay;
  const double number = std::stod(decay.substr(decay.find(':') + 1));
  return table_[s][t] *
         (decay[0] == 'e' ? std::exp(-distance / number) : std::pow(distance, -number));
}

double NaiveWeights::served_by(Node v) const {
  double served = 0;
  for (Node s = 0; s < table_.size(); ++s) {
    for (Node t = 0; t < table_.size(); ++t)
      served += s != t && s != v && t != v ? table_[s][t] : 0;
  }
  return served;
}

std::vector<double> NaiveWeights::scores(std::vector<double> sums, bool serve_all) const {
  const double all = served_by(no_node);
  for (Node i = 0; i < sums.size(); ++i) {
    const double divisor = !options_.normalize ? (halved_ ? 2 : 1) : serve_all ? all : served_by(i);
    sums[i] = divisor > 0 ? sums[i] / divisor : 0;
  }
  return sums;
}

v2::NodeWeights wide_weights(Node nodes, unsigned seed) {
  std::mt19937 random(seed);
  const double zeros = std::array{0.0, 0.15, 0.15, 0.8}.at(random() % 4);
  const bool few_values = random() % 3 == 0;
  v2::NodeWeights weights(nodes);
  for (double& weight : weights) {
    const double power = std::uniform_real_distribution(-6.0, 6.0)(random);
    weight = std::bernoulli_distribution(zeros)(random) ? 0
             : few_values                               ? (power < 0 ? 1.1e-6 : 1.3e6)
                                                        : std::pow(10, power);
  }
  return weights;
}

std::vector<v2::Trip> random_trips(Node nodes, unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](Node end) { return static_cast<Node>(random() % end); };
  const std::array ends = {1 + below(nodes), 1 + below(nodes)};
  std::vector<v2::Trip> trips;
  for (const double amount : wide_weights(1 + below(6 * nodes), seed))
    trips.push_back({below(ends[0]), nodes - 1 - below(ends[1]), amount});
  return trips;
}

}  // namespace betwixt::testing
