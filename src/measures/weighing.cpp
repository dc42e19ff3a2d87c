#include "measures/weighing.hpp"

#include <cmath>
#include <numeric>

#include "graph/build.hpp"
#include "measures/parameters.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using v2::BetweennessOptions;

/// Weights as `unit` times values whose largest is about 1. This keeps the sweep's numbers as far
/// from overflow as they are without weights.
struct Scaled {
  Array<double> values;  ///< empty if all are 1
  double unit = 1;

  explicit Scaled(const std::optional<NodeWeights>& weights) {
    if (!weights || weights->empty()) return;
    const auto [least, most] = std::ranges::minmax(*weights);
    // Dividing by a power of two is exact.
    if (most > 0) unit = least == most ? most : std::ldexp(1, std::ilogb(most));
    if (least == most && most > 0) return;
    Buffer<double> scaled;
    for (const double weight : *weights) scaled.push_back(weight / unit);
    values = std::move(scaled);
  }
};

/// The weights of the nodes in `set`, and 0 for all other nodes.
Array<double> limited_to(const NodeSet& set, const Array<double>& weights, Node nodes) {
  if (!set) return weights;
  Buffer<double> limited(nodes);
  for (const Node v : *set) limited[v] = weights.empty() ? 1 : weights[v];
  return limited;
}

double weight_of(const Trip& trip, const EndWeights& weights) {
  // A node that was left out has lost its weight.
  const auto of = [](const Array<double>& all, Node v) {
    return all.empty() ? 1 : v < all.size() ? all[v] : 0;
  };
  return trip.amount * of(weights.sources, trip.origin) * of(weights.targets, trip.destination);
}

Graph trip_graph(std::span<const Trip> trips, const EndWeights& weights, Node nodes,
                 Unroutable& left_out) {
  EdgeList list{nodes, true, true, {}, {}};
  for (const Trip& trip : trips) {
    const double weight = weight_of(trip, weights);
    if (weight == 0) continue;
    if (std::max(trip.origin, trip.destination) < nodes) {
      list.add(trip.origin, trip.destination, weight);
    } else {
      left_out = {left_out.pairs + 1, left_out.amount + weight};
    }
  }
  return build_graph(std::move(list));
}

bool is_source(const PairWeights& weights, Node v) {
  return weights.trips.nodes() > 0 ? weights.trips.degree(v) > 0 : weights.ends.as_source(v) > 0;
}

Node count_sources(const PairWeights& weights, Node nodes) {
  Node count = 0;
  for (Node v = 0; v < nodes; ++v) count += is_source(weights, v) ? 1U : 0U;
  return count;
}

/// The total weight of all pairs, and for each node the weight of the pairs that do not end at it.
struct Served {
  double all = 0;
  Buffer<double> beside;
};

Served served_pairs(const EndWeights& weights, Node nodes, bool by_node) {
  const auto own = [&](Node v) { return NodeGroup{weights.mass(v)}; };
  NodeGroup all;
  for (Node v = 0; v < nodes; ++v) all = all + own(v);
  Served served{all.pairs};
  for (const NodeGroup& others : sums_of_others(by_node ? nodes : 0, own))
    served.beside.push_back(others.pairs);
  return served;
}

Served served_trips(std::span<const Trip> trips, const EndWeights& weights, Node nodes,
                    bool by_node) {
  Served served{0, Buffer<double>(by_node ? nodes : 0)};
  for (const Trip& trip : trips) {
    const double weight = weight_of(trip, weights);
    served.all += weight;
    for (const Node end : {trip.origin, trip.destination}) {
      if (end < served.beside.size()) served.beside[end] += weight;
    }
  }
  for (Node v = 0; v < served.beside.size(); ++v) {
    const double own = std::exchange(served.beside[v], served.all - served.beside[v]);
    // If v is an end of most trips, the difference may be mostly rounding error, so sum directly.
    if (own <= served.all / 2) continue;
    served.beside[v] = 0;
    for (const Trip& trip : trips)
      served.beside[v] += trip.origin != v && trip.destination != v ? weight_of(trip, weights) : 0;
  }
  return served;
}

/// Used only on the root.
class PairWeighting {
 public:
  PairWeighting(const BetweennessOptions& options, const HeldGraph& held)
      : options_(options),
        held_(held),
        nodes_(held.nodes()),
        sources_(options.node_weights ? options.node_weights : options.source_weights),
        targets_(options.node_weights ? options.node_weights : options.target_weights),
        given_{sources_.values, targets_.values} {}

  /// `turns_sets` allows swapping sources and targets even if there are no weights or trips.
  void fill(Work& work, Query& query, Ends ends, bool turns_sets) const {
    query.trips = options_.trips.has_value();
    query.nonuniform = !query.trips && (!given_.sources.empty() || !given_.targets.empty());
    PairWeights& weights = work.weights;
    weights.ends = {limited_to(options_.sources, given_.sources, nodes_),
                    limited_to(options_.targets, given_.targets, nodes_)};
    if (options_.trips)
      weights = {{}, trip_graph(*options_.trips, weights.ends, nodes_, work.left_out)};
    work.source_count = count_sources(weights, nodes_);
    // A partitioned search credits only the arcs that it follows, so reversing loses arc scores.
    const bool may_turn = ends == Ends::interchangeable &&
                          (query.trips || query.nonuniform || turns_sets) &&
                          !(held_.graph.directed && held_.partitioned && query.edges);
    if (may_turn) turn_if_it_pays(work, query);
    if (query.trips || !weights.ends.sources.empty()) {
      work.sources = [weights, nodes = nodes_] {
        std::vector<Node> sources;
        for (Node v = 0; v < nodes; ++v) {
          if (is_source(weights, v)) sources.push_back(v);
        }
        return sources;
      };
    }
    query.asymmetric = weights.ends.are_asymmetric();
    query.all_sources = !options_.sources && !query.trips && work.source_count > nodes_ / 2;
    query.all_targets = !options_.targets;
    if (query.trips ? weights.trips.arcs() + work.left_out.pairs == 0
                    : query.nonuniform && served_pairs(weights.ends, nodes_, false).all == 0) {
      work.warning = fmt::format(
          "{}{} 0, so every score is 0",
          options_.sources || options_.targets ? "between the sources and the targets, " : "",
          query.trips ? "all trips between two nodes amount to"
                      : "the weights of all pairs of nodes are");
    }
    set_scale(work, query);
  }

 private:
  void turn_if_it_pays(Work& work, Query& query) const {
    const PairWeights& weights = work.weights;
    const PairWeights turned{{weights.ends.targets, weights.ends.sources},
                             query.trips ? reversed(weights.trips) : Graph()};
    const Node sources = count_sources(turned, nodes_);
    if (sources >= work.source_count) return;
    work.weights = turned;
    work.source_count = sources;
    query.reverse = held_.graph.directed;
  }

  void set_scale(Work& work, const Query& query) const {
    PairScale& scale = work.scale;
    const double unit = sources_.unit * targets_.unit;
    if (options_.node_weights || options_.target_weights) scale.target_unit = targets_.unit;
    const double heaviest =
        unit * (work.weights.trips.arcs() == 0 ? 1 : std::ranges::max(work.weights.trips.lengths));
    require_moderate(heaviest, query.trips
                                   ? "the largest of the trips"
                                   : "the largest weight of the sources times that of the targets");
    if (!query.trips && !query.nonuniform) {
      const double factor = options_.normalize ? 1 : unit;
      scale.of_nodes = factor * pair_scale(held_, options_.normalize, options_.endpoints);
      scale.of_edges = factor * pair_scale(held_, options_.normalize, true);
      return;
    }
    const bool by_node = options_.normalize && !options_.endpoints;
    Served served = options_.trips ? served_trips(*options_.trips, given_, nodes_, by_node)
                                   : served_pairs(given_, nodes_, by_node);
    scale.of_edges = !options_.normalize ? unit * (query.trips ? 1 : pair_scale(held_, false, true))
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
  EndWeights given_;  ///< the weights before the sets of sources and targets are applied
};

/// Text that is no decay gives one that does not apply.
Decay read_decay(std::string_view text) {
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::string law = lower(trim(text.substr(0, colon)));
  const double parameter =
      parse_real(trim(text.substr(std::min(colon + 1, text.size())))).value_or(NAN);
  if (law == "exp" && parameter > 0 && std::isfinite(parameter))
    return {Decay::Law::exponential, parameter};
  if (law == "power" && parameter >= 0 && std::isfinite(parameter))
    return {Decay::Law::power, parameter};
  return {};
}

}  // namespace

Decay parse_decay(std::string_view text) {
  if (const Decay decay = read_decay(text); decay.applies()) return decay;
  refuse(
      "`decay` must be exp:D with a distance D above 0, such as exp:1000, or power:B with B at "
      "least 0, such as power:1; not {}",
      excerpt(text));
}

Decay parse_exponential_decay(std::string_view text) {
  if (const Decay decay = read_decay(text); decay.law == Decay::Law::exponential) return decay;
  refuse("`decay` must be exp:D with a distance D above 0, such as exp:1000; not {}",
         excerpt(text));
}

std::string show_decay(Decay decay) {
  return fmt::format("{}:{}", decay.law == Decay::Law::power ? "power" : "exp", decay.parameter);
}

void note_hops(bool weighted, bool radii, bool decay, const Notes& notes) {
  if (radii && !weighted)
    notes.note("`radii` count hops here, since the run uses no lengths of edges");
  if (decay && !weighted)
    notes.note("`decay` counts hops here, since the run uses no lengths of edges");
}

void require_moderate(double largest, std::string_view what) {
  // Beyond this or its inverse, squared scores may not fit a double.
  constexpr double most = 1e120;
  if (largest <= most && largest >= 1 / most) return;
  refuse("{} must be between {:g} and {:g}; scale them {}", what, 1 / most, most,
         largest > 1 ? "down" : "up");
}

std::function<NodeSet()> every_node(const HeldGraph& held) {
  return [nodes = held.nodes()] {
    std::vector<Node> all(nodes);
    std::iota(all.begin(), all.end(), Node{0});
    return all;
  };
}

Work weigh_pairs(const BetweennessOptions& options, Ends ends, const HeldGraph& held,
                 const Context& context) {
  const Communicator& world = context.world;
  const auto weigh = [&](bool turns_sets) {
    Query query{.cutoff = options.cutoff,
                .edges = options.edges,
                .endpoints = options.endpoints,
                .stress = options.stress,
                .decay = options.decay ? parse_decay(*options.decay) : Decay(),
                .distances = options.decay.has_value()};
    Work work;
    world.on_root([&] { PairWeighting(options, held).fill(work, query, ends, turns_sets); });
    for (bool* const found : {&query.trips, &query.nonuniform, &query.asymmetric, &query.reverse,
                              &query.all_sources, &query.all_targets})
      world.broadcast(*found);
    world.broadcast(work.source_count);
    world.broadcast(work.warning);
    world.broadcast(work.left_out);
    // Ranks other than the root make scores only in the partitioned layout.
    if (held.partitioned) context.replicate(work.scale);
    world.broadcast(work.scale.target_unit);
    work.query = query;
    return work;
  };
  Work work = weigh(false);
  if (!world.any(options.targets.has_value())) return work;
  if (Work turned = weigh(true); turned.source_count < work.source_count)
    work.from_targets = std::make_shared<Work>(std::move(turned));
  return work;
}

}  // namespace betwixt
