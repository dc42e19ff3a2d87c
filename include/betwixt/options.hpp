// The options of each measure. Each is declared once, here: the program's flags and help, and the
// /parameters of a result, follow from each_field(). docs/measures.md has the definitions.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace betwixt::v2 {

/// Nodes are numbered from 0 in the order of their labels.
using Node = std::uint32_t;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// A weight for each node: finite, and not negative.
using NodeWeights = std::vector<double>;

/// Its amount is finite, and not negative. Trips between the same nodes add up.
struct Trip {
  Node origin = 0;
  Node destination = 0;
  double amount = 1;
};

/// The numbers that an option takes. Its ends count as inside only where that is said.
struct Range {
  double low = 0;
  double high = infinity;
  bool with_low = false;
  bool with_high = false;

  static constexpr Range closed(double low, double high) { return {low, high, true, true}; }
  static constexpr Range at_least(double low) { return {low, infinity, true, false}; }
};

struct Field {
  const char* name = "";
  const char* symbol = "";  ///< what the help calls its value; empty for a flag
  const char* help = "";
  Range range{};
  const char* fallback = "";  ///< what an unset option is taken as, unless the graph decides that
  const char* choices = "";   ///< the words that a text may be
};

namespace fields {

constexpr Field edges{"edges", "", "score the edges too"};
constexpr Field endpoints{"endpoints", "", "count the ends of a path as lying on it"};
constexpr Field normalize{"normalize", "", "divide by the number of pairs, or by their weight"};
constexpr Field cutoff{
    "cutoff",
    "K",
    "count only pairs at most K apart, in hops or in length (default: all pairs)",
    {.with_high = true}};
constexpr Field seed{"seed", "N", "the seed of all random choices", Range::at_least(0)};
constexpr Field node_weights{
    "node_weights", "FILE[:COLUMN]",
    "a table of nodes and weights; a pair counts the product of the weights of its ends"};
constexpr Field source_weights{"source_weights", "FILE[:COLUMN]",
                               "such weights for where paths start, as of residents"};
constexpr Field target_weights{"target_weights", "FILE[:COLUMN]",
                               "such weights for where paths end, as of jobs"};
constexpr Field direction{
    .name = "direction",
    .symbol = "WAY",
    .help = "in a directed graph: out for the distances from a node, or in for those to it",
    .choices = "out in"};
constexpr Field batch{"batch", "B", "remove so many for each computation of the scores",
                      Range::at_least(1)};

}  // namespace fields

struct BetweennessOptions {
  static constexpr const char* measure = "betweenness";

  bool edges = false;
  bool endpoints = false;
  bool normalize = false;
  bool stress = false;
  double cutoff = infinity;
  std::optional<std::vector<Node>> sources{};
  std::optional<std::vector<Node>> targets{};
  std::optional<NodeWeights> node_weights{};  ///< in place of the next two
  std::optional<NodeWeights> source_weights{};
  std::optional<NodeWeights> target_weights{};
  std::optional<std::vector<Trip>> trips{};
  std::optional<std::string> decay{};  ///< "exp:D" or "power:B"

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(edges, fields::edges);
    visit(endpoints, fields::endpoints);
    visit(normalize, fields::normalize);
    visit(stress, Field{"stress", "", "also count the shortest paths themselves"});
    visit(cutoff, fields::cutoff);
    visit(sources, Field{"sources", "FILE", "only paths from these nodes, one label on each line"});
    visit(targets, Field{"targets", "FILE", "only paths to these nodes"});
    visit(node_weights, fields::node_weights);
    visit(source_weights, fields::source_weights);
    visit(target_weights, fields::target_weights);
    visit(trips, Field{"trips", "FILE[:COLUMN]",
                       "the flows of these trips: a table of origin, destination and amount, a "
                       "labelled matrix, or TNTP"});
    visit(decay, Field{"decay", "exp:D|power:B",
                       "a pair at distance d counts exp(-d/D) times, or d^-B times"});
  }
};

struct ClosenessOptions {
  static constexpr const char* measure = "closeness";

  double cutoff = infinity;
  std::string direction = "out";
  std::optional<std::vector<double>> radii{};  ///< in place of the cutoff
  std::optional<NodeWeights> node_weights{};
  std::optional<std::string> decay{};  ///< "exp:D"

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(cutoff, fields::cutoff);
    visit(direction, fields::direction);
    visit(radii, Field{"radii",
                       "R1,R2,...",
                       "in place of --cutoff: give the scores within each of these radii, in hops "
                       "or in length; the last may be inf",
                       {.with_high = true}});
    visit(node_weights, Field{"node_weights", "FILE[:COLUMN]",
                              "a table of nodes and weights, as of jobs; each node that is reached "
                              "counts its weight"});
    visit(decay, Field{"decay", "exp:D",
                       "also give gravity, in which a node at distance d counts exp(-d/D) times"});
  }
};

struct KcentralityOptions {
  static constexpr const char* measure = "kcentrality";

  std::optional<double> k{};  ///< required
  std::string direction = "out";

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(k, Field{"k", "K", "the distance, in hops or in length"});
    visit(direction, fields::direction);
  }
};

struct ShellsOptions {
  static constexpr const char* measure = "shells";

  std::optional<std::uint64_t> L{};  ///< this or `radii` is required
  bool edges = false;
  bool endpoints = false;
  std::optional<std::vector<double>> radii{};
  std::optional<NodeWeights> node_weights{};  ///< in place of the next two
  std::optional<NodeWeights> source_weights{};
  std::optional<NodeWeights> target_weights{};

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(L, Field{"L", "L", "the longest paths, in hops", Range::at_least(1)});
    visit(radii, Field{"radii",
                       "R1,R2,...",
                       "in place of -L: bands of distance that end at these radii, in hops or in "
                       "length; the last may be inf",
                       {.with_high = true}});
    visit(edges, fields::edges);
    visit(endpoints, fields::endpoints);
    visit(node_weights, fields::node_weights);
    visit(source_weights, fields::source_weights);
    visit(target_weights, fields::target_weights);
  }
};

struct EstimateOptions {
  static constexpr const char* measure = "estimate";

  std::optional<double> accuracy{};
  double top_share = 0.01;
  std::optional<std::uint64_t> pivots{};
  bool edges = false;
  bool endpoints = false;
  bool normalize = false;
  std::uint64_t seed = 1;
  std::optional<NodeWeights> node_weights{};  ///< in place of the next two
  std::optional<NodeWeights> source_weights{};
  std::optional<NodeWeights> target_weights{};

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(accuracy, Field{"accuracy",
                          "A",
                          "add pivots until the top is expected to hold this share of the true top",
                          {0, 1, false, true},
                          "0.95"});
    visit(top_share, Field{"top_share",
                           "S",
                           "the share of the nodes, or of the edges, that counts as the top",
                           {0, 1, false, true}});
    visit(pivots, Field{"pivots", "K",
                        "take so many pivots, in place of --accuracy; such a run can be sharded",
                        Range::at_least(1)});
    visit(edges, fields::edges);
    visit(endpoints, fields::endpoints);
    visit(normalize, fields::normalize);
    visit(node_weights, fields::node_weights);
    visit(source_weights, fields::source_weights);
    visit(target_weights, fields::target_weights);
    visit(seed, fields::seed);
  }
};

struct SampleOptions {
  static constexpr const char* measure = "sample";

  std::string method = "uniform";
  std::optional<std::uint64_t> pivots{};
  std::optional<double> epsilon{};
  std::optional<double> delta{};
  std::optional<double> divisor{};
  std::optional<double> threshold{};
  std::optional<std::uint64_t> top{};
  bool edges = false;
  bool normalize = false;
  std::uint64_t seed = 1;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(method, Field{.name = "method",
                        .symbol = "NAME",
                        .help = "uniform, linear, adaptive, kcore or kadabra",
                        .choices = "uniform linear adaptive kcore kadabra"});
    visit(pivots, Field{"pivots", "K",
                        "for uniform, linear and adaptive: the sources to draw (default: 1024; for "
                        "adaptive by --divisor)",
                        Range::at_least(1)});
    visit(epsilon, Field{"epsilon", "E",
                         "for uniform and linear: draw 2 ln(nodes)/E² pivots. For kadabra: the "
                         "largest error, as a share of all pairs (default: 0.01)",
                         Range::closed(1e-7, 1)});
    visit(delta, Field{"delta",
                       "D",
                       "for kadabra: the chance that some node misses that bound",
                       {0, 1},
                       "0.1"});
    visit(divisor, Field{"divisor", "S", "for adaptive: draw at most nodes/S pivots",
                         Range::at_least(1), "20"});
    visit(threshold, Field{"threshold",
                           "C",
                           "for adaptive: a node stops when its sum exceeds C times the nodes",
                           {},
                           "5"});
    visit(top, Field{"top", "K", "for kadabra: stop once the top K nodes are told apart",
                     Range::closed(1, 4'294'967'294)});
    visit(edges, Field{"edges", "", "for uniform and kcore: score the edges too"});
    visit(normalize, fields::normalize);
    visit(seed, fields::seed);
  }
};

struct KpathOptions {
  static constexpr const char* measure = "kpath";

  std::optional<std::uint64_t> kappa{};
  std::optional<double> alpha{};
  std::optional<std::uint64_t> walks{};
  std::optional<std::string> estimator{};
  bool exact = false;
  std::uint64_t seed = 1;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(kappa,
          Field{"kappa", "K", "the most steps in a walk (default: ln(nodes + edges), rounded down)",
                Range::closed(1, 1e6)});
    visit(alpha,
          Field{"alpha", "A", "from -0.5 to 0.5; smaller means more walks and a smaller error",
                Range::closed(-0.5, 0.5), "0.2"});
    visit(walks, Field{"walks", "T", "the number of walks, in place of --alpha",
                       Range::closed(1, 0x1p62)});
    visit(estimator, Field{.name = "estimator",
                           .symbol = "NAME",
                           .help = "prefix, or paper, which has the same mean and more variance",
                           .fallback = "prefix",
                           .choices = "prefix paper"});
    visit(exact, Field{"exact", "", "list all walks; for small graphs"});
    visit(seed, fields::seed);
  }
};

struct EdgeKpathOptions {
  static constexpr const char* measure = "edge-kpath";

  std::string method = "erw";
  std::uint64_t kappa = 20;
  std::optional<std::uint64_t> walks{};
  std::optional<double> beta{};
  std::optional<double> epoch_growth{};
  std::optional<std::uint64_t> repeats{};
  bool exact = false;
  std::uint64_t seed = 1;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(method, Field{.name = "method",
                        .symbol = "NAME",
                        .help = "erw, or werw, in which each use makes an edge likelier",
                        .choices = "erw werw"});
    visit(kappa, Field{"kappa", "K", "the most steps in a walk", Range::closed(1, 1e6)});
    visit(walks, Field{"walks", "N", "the number of walks (default: edges - 1)",
                       Range::closed(1, 0x1p52)});
    visit(beta, Field{"beta",
                      "B",
                      "what each use adds to an edge's score (default: 1/edges)",
                      {0, 1e100, false, true}});
    visit(
        epoch_growth,
        Field{
            "epoch_growth", "G",
            "for werw: an epoch's length, as a share of the walks so far; 0 is one walk at a time",
            Range::closed(0, 1), "0.02"});
    visit(repeats, Field{"repeats", "R", "average this many runs, and give standard errors",
                         Range::closed(1, 1e9), "1"});
    visit(exact,
          Field{"exact", "", "for erw: the expectation, by listing all walks; for small graphs"});
    visit(seed, fields::seed);
  }
};

struct AttackOptions {
  static constexpr const char* measure = "attack";

  std::optional<std::uint64_t> removals{};
  std::uint64_t batch = 1;
  std::optional<std::uint64_t> pivots{};
  std::uint64_t seed = 1;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(removals, Field{"removals", "K",
                          "remove at most so many nodes. It also ends when the largest component "
                          "is below 1% of the nodes, or has none between two others",
                          Range::at_least(1)});
    visit(batch, fields::batch);
    visit(pivots, Field{"pivots", "K",
                        "estimate the scores of larger components from so many pivots (default: "
                        "exact scores)",
                        Range::at_least(1)});
    visit(seed, fields::seed);
  }
};

struct CommunitiesOptions {
  static constexpr const char* measure = "communities";

  std::optional<std::uint64_t> count{};
  std::uint64_t batch = 1;
  bool strengths = false;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit(count, Field{"count", "C",
                       "stop at so many communities (default: remove all edges, and keep the split "
                       "of highest modularity)",
                       Range::at_least(1)});
    visit(batch, fields::batch);
    visit(strengths, Field{"strengths", "",
                           "modularity weighs each edge by 1/length; --invert-weights implies it"});
  }
};

}  // namespace betwixt::v2
