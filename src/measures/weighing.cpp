#include "measures/weighing.hpp"

#include <cmath>

#include "graph/build.hpp"
#include "measures/parameters.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using v2::BetweennessOptions;

/// Beyond this, either way, the squares of scores could leave the range of a double.
constexpr double heaviest_pair = 1e120;

/// Weights as `unit` times values whose largest is about 1. The sweep's numbers then have as much
/// room as they have without weights.
struct Scaled {
  Array<double> values;  ///< empty if all are 1
  double unit = 1;

  explicit Scaled(const std::optional<NodeWeights>& weights) {
    if (!weights || weights->empty()) return;
    const auto [least, most] = std::ranges::minmax(*weights);
    // A power of two rounds nothing.
    if (most > 0) unit = least == most ? most : std::ldexp(1, std::ilogb(most));
    if (least == most && most > 0) return;
    Buffer<double> scaled;
    for (const double weight : *weights) scaled.push_back(weight / unit);
    values = std::move(scaled);
  }
};

/// 0 outside the set.
Array<double> limited_to(const NodeSet& set, const Array<double>& weights, Node nodes) {
  if (!set) return weights;
  Buffer<double> limited(nodes);
  for (const Node v : *set) limited[v] = weights.empty() ? 1 : weights[v];
  return limited;
}

template <class Test>
std::vector<Node> nodes_where(Node nodes, const Test& test) {
  std::vector<Node> found;
  for (Node v = 0; v < nodes; ++v) {
    if (test(v)) found.push_back(v);
  }
  return found;
}

Node count_above_zero(std::span<const double> weights, Node nodes) {
  return nodes - static_cast<Node>(std::ranges::count(weights, 0.0));
}

/// The weight of all pairs, and for each node of those that do not end there.
struct Served {
  double all = 0;
  Buffer<double> beside;
};

Served served_pairs(const EndWeights& weights, Node nodes, bool by_node) {
  const auto own = [&](Node v) { return Crowd{weights.mass(v)}; };
  Crowd all;
  for (Node v = 0; v < nodes; ++v) all = all + own(v);
  Served served{all.pairs};
  for (const Crowd& others : sums_of_others(by_node ? nodes : 0, own))
    served.beside.push_back(others.pairs);
  return served;
}

Served served_trips(std::span<const Trip> trips, const EndWeights& weights, Node nodes,
                    bool by_node) {
  const auto weight_of = [&](const Trip& trip) {
    return trip.amount * weights.as_source(trip.origin) * weights.as_target(trip.destination);
  };
  Served served{0, Buffer<double>(by_node ? nodes : 0)};
  for (const Trip& trip : trips) {
    served.all += weight_of(trip);
    if (!by_node) continue;
    served.beside[trip.origin] += weight_of(trip);
    served.beside[trip.destination] += weight_of(trip);
  }
  for (Node v = 0; v < served.beside.size(); ++v) {
    const double own = std::exchange(served.beside[v], served.all - served.beside[v]);
    // For the few nodes that have most of the trips, that difference may be mostly rounding.
    if (own <= served.all / 2) continue;
    served.beside[v] = 0;
    for (const Trip& trip : trips)
      served.beside[v] += trip.origin != v && trip.destination != v ? weight_of(trip) : 0;
  }
  return served;
}

/// On the root.
class Weigher {
 public:
  Weigher(const BetweennessOptions& options, const HeldGraph& held)
      : options_(options),
        held_(held),
        nodes_(held.nodes()),
        sources_(options.node_weights ? options.node_weights : options.source_weights),
        targets_(options.node_weights ? options.node_weights : options.target_weights),
        given_{sources_.values, targets_.values} {}

  void fill(Work& work, Needs& needs, Ends ends) const {
    EndWeights limited{limited_to(options_.sources, given_.sources, nodes_),
                       limited_to(options_.targets, given_.targets, nodes_)};
    const bool may_turn = ends == Ends::interchangeable && !held_.graph.directed;
    needs.trips = options_.trips.has_value();
    needs.uneven = !needs.trips && (!given_.sources.empty() || !given_.targets.empty());
    if (options_.trips) {
      take_trips(work, *options_.trips, limited, may_turn);
    } else {
      if (may_turn && needs.uneven &&
          count_above_zero(limited.targets, nodes_) < count_above_zero(limited.sources, nodes_))
        std::swap(limited.sources, limited.targets);
      take_ends(work, limited);
    }
    needs.lopsided = work.weights.ends.are_lopsided();
    needs.all_sources = !options_.sources && !needs.trips && work.weighty > nodes_ / 2;
    needs.all_targets = !options_.targets;
    set_scale(work, needs);
  }

 private:
  void take_ends(Work& work, const EndWeights& weights) const {
    work.weights.ends = weights;
    work.weighty = count_above_zero(weights.sources, nodes_);
    if (weights.sources.empty()) return;
    work.sources = [weights, nodes = nodes_] {
      return nodes_where(nodes, [&](Node v) { return weights.sources[v] > 0; });
    };
  }

  void take_trips(Work& work, std::span<const Trip> given, const EndWeights& weights,
                  bool may_turn) const {
    EdgeList list{nodes_, true, true, {}, {}};
    for (const auto& [origin, destination, amount] : given) {
      const double weight = amount * weights.as_source(origin) * weights.as_target(destination);
      if (weight > 0) list.add(origin, destination, weight);
    }
    Graph trips = build_graph(std::move(list));
    const auto origins = [](const Graph& graph) {
      return nodes_where(graph.nodes(), [&](Node v) { return graph.degree(v) > 0; });
    };
    if (const Graph turned = may_turn ? reversed(trips) : trips;
        origins(turned).size() < origins(trips).size())
      trips = turned;
    work.weights.trips = trips;
    work.weighty = static_cast<Node>(origins(trips).size());
    work.sources = [trips, origins] { return origins(trips); };
  }

  void set_scale(Work& work, const Needs& needs) const {
    PairScale& scale = work.scale;
    const double unit = sources_.unit * targets_.unit;
    if (options_.node_weights || options_.target_weights) scale.target_unit = targets_.unit;
    const double heaviest =
        unit * (work.weights.trips.arcs() == 0 ? 1 : std::ranges::max(work.weights.trips.lengths));
    if (!(heaviest <= heaviest_pair && heaviest >= 1 / heaviest_pair)) {
      refuse("the heaviest pair must weigh between {:g} and {:g}; scale the {} {}",
             1 / heaviest_pair, heaviest_pair, needs.trips ? "trips" : "weights of the nodes",
             heaviest > 1 ? "down" : "up");
    }
    if (!needs.trips && !needs.uneven) {
      const double factor = options_.normalize ? 1 : unit;
      scale.of_nodes = factor * pair_scale(held_, options_.normalize, options_.endpoints);
      scale.of_edges = factor * pair_scale(held_, options_.normalize, true);
      return;
    }
    const bool by_node = options_.normalize && !options_.endpoints;
    Served served = options_.trips ? served_trips(*options_.trips, given_, nodes_, by_node)
                                   : served_pairs(given_, nodes_, by_node);
    if (served.all == 0) {
      work.warning = needs.trips ? "all trips between two nodes amount to 0, so every score is 0"
                                 : "the weights of all pairs of nodes are 0, so every score is 0";
    }
    scale.of_edges = !options_.normalize ? unit * (needs.trips ? 1 : pair_scale(held_, false, true))
                     : served.all > 0    ? 1 / served.all
                                         : 0;
    scale.of_nodes = by_node ? 1 : scale.of_edges;
    scale.divisors = std::move(served.beside);
    scale.trip_unit = unit;
  }

  const BetweennessOptions& options_;
  const HeldGraph& held_;
  Node nodes_;
  Scaled sources_;
  Scaled targets_;
  EndWeights given_;  ///< before the sets limit them
};

}  // namespace

Decay parse_decay(std::string_view text) {
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::string law = lower(trim(text.substr(0, colon)));
  const double parameter =
      parse_real(trim(text.substr(std::min(colon + 1, text.size())))).value_or(NAN);
  if (law == "exp" && parameter > 0 && std::isfinite(parameter))
    return {Decay::Law::exponential, parameter};
  if (law == "power" && parameter >= 0 && std::isfinite(parameter))
    return {Decay::Law::power, parameter};
  refuse(
      "`decay` must be exp:D with a distance D above 0, such as exp:1000, or power:B with B at "
      "least 0, such as power:1; not {}",
      excerpt(text));
}

std::string show_decay(Decay decay) {
  return fmt::format("{}:{}", decay.law == Decay::Law::power ? "power" : "exp", decay.parameter);
}

Work weigh_pairs(const BetweennessOptions& options, Ends ends, const HeldGraph& held,
                 const Context& context) {
  const Communicator& world = context.world;
  Needs needs{.cutoff = options.cutoff,
              .edges = options.edges,
              .endpoints = options.endpoints,
              .stress = options.stress,
              .decay = options.decay ? parse_decay(*options.decay) : Decay(),
              .distances = options.decay.has_value()};
  Work work;
  world.on_root([&] { Weigher(options, held).fill(work, needs, ends); });
  world.broadcast(needs);
  world.broadcast(work.weighty);
  world.broadcast(work.warning);
  // Only there do other ranks make scores.
  if (held.partitioned) context.replicate(work.scale);
  world.broadcast(work.scale.target_unit);
  work.needs = needs;
  return work;
}

}  // namespace betwixt
