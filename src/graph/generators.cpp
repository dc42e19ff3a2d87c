#include "graph/generators.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "graph/build.hpp"
#include "support/error.hpp"
#include "support/host.hpp"
#include "support/quantities.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// A set of at most `capacity` 64-bit keys.
class KeySet {
 public:
  explicit KeySet(std::uint64_t capacity) : table_(capacity + capacity / 2 + 1) {}

  /// False if the key was there already.
  bool insert(std::uint64_t key) {
    std::size_t at = uniform_below(key * 0x9E3779B97F4A7C15ULL, table_.size());
    for (; table_[at] != 0; at = at + 1 == table_.size() ? 0 : at + 1) {
      if (table_[at] == key + 1) return false;
    }
    table_[at] = key + 1;
    return true;
  }

 private:
  Buffer<std::uint64_t> table_;
};

double edges_per_node(const Model& model) {
  return model.directed ? model.degree : model.degree / 2;
}

/// How many edges the first `count` nodes start between them.
std::uint64_t edges_due(const Model& model, std::uint64_t count) {
  return static_cast<std::uint64_t>(
      std::llround(edges_per_node(model) * static_cast<double>(count)));
}

void add_both_ways(EdgeList& list, Node a, Node b) {
  list.add(a, b);
  if (list.directed) list.add(b, a);
}

/// Erdős-Rényi G(n, m), by Floyd's sampling of m of the possible pairs.
void erdos_renyi(const Model& model, RandomStream& random, EdgeList& list) {
  const std::uint64_t n = model.nodes;
  const std::uint64_t pairs = n * (n - 1) / (model.directed ? 1 : 2);
  const std::uint64_t wanted = std::min(edges_due(model, n), pairs);
  KeySet chosen(wanted);
  for (std::uint64_t last = pairs - wanted; last < pairs; ++last) {
    std::uint64_t pair = random.below(last + 1);
    if (!chosen.insert(pair)) chosen.insert(pair = last);
    // Pairs are numbered by their distance round a ring, so the first half has each edge once.
    list.add(static_cast<Node>(pair % n), static_cast<Node>((pair % n + pair / n + 1) % n));
  }
}

/// Growth by preferential attachment (Barabási and Albert). After its first edge, a new node closes
/// a triangle with probability `closure` instead (Holme and Kim).
void grow(const Model& model, double closure, RandomStream& random, EdgeList& list) {
  std::vector<std::vector<Node>> neighbours(closure > 0 ? model.nodes : 0);
  Buffer<Node> last_joined_by(model.nodes);
  const double each = edges_per_node(model);
  const auto most =
      static_cast<std::uint64_t>(each > 0.05 * model.nodes ? model.nodes : std::ceil(each));
  for (Node v = 1; v < model.nodes; ++v) {
    const std::size_t old_edges = list.edges.size();
    // The first nodes cannot place their share. Later ones make it up only where the graph would
    // otherwise fall well short, since a node with more than its share starts a denser core.
    const std::uint64_t due = edges_due(model, v + 1) - old_edges;
    Node anchor = no_node;
    for (std::uint64_t placed = 0; placed < std::min<std::uint64_t>({due, most, v}); ++placed) {
      Node target = no_node;
      if (anchor != no_node && closure > 0 && random.unit() < closure) {
        target = neighbours[anchor][random.below(neighbours[anchor].size())];
      }
      for (int tries = 0; target >= v || last_joined_by[target] == v; ++tries) {
        if (old_edges > 0 && tries < 16) {
          const Edge edge = list.edges[random.below(old_edges)];
          target = random.bits() % 2 == 0 ? edge.tail : edge.head;
        } else {
          target = random.below(v);
        }
        anchor = target;
      }
      last_joined_by[target] = v;
      list.add(v, target);
      if (closure > 0) {
        neighbours[v].push_back(target);
        neighbours[target].push_back(v);
      }
    }
  }
}

void barabasi_albert(const Model& model, RandomStream& random, EdgeList& list) {
  grow(model, 0, random, list);
}

void social(const Model& model, RandomStream& random, EdgeList& list) {
  grow(model, 0.8, random, list);
}

/// Watts-Strogatz: a ring lattice whose edges each move their far end with probability `rewire`.
void watts_strogatz(const Model& model, RandomStream& random, EdgeList& list) {
  const std::uint64_t n = model.nodes;
  KeySet present(edges_due(model, n));
  const auto add_if_new = [&](Node a, Node b) {
    const std::uint64_t key = model.directed || a < b ? a * n + b : b * n + a;
    if (a == b || !present.insert(key)) return false;
    list.add(a, b);
    return true;
  };
  Buffer<Node> loose;
  for (Node v = 0; v < n; ++v) {
    const std::uint64_t count = edges_due(model, v + 1) - edges_due(model, v);
    for (std::uint64_t k = 0; k < count; ++k) {
      const std::uint64_t both_sides = k % 2 == 0 ? k / 2 + 1 : n - (k / 2 + 1);
      const auto near = static_cast<Node>((v + (model.directed ? both_sides : k + 1)) % n);
      if (random.unit() < model.rewire || !add_if_new(v, near)) loose.push_back(v);
    }
  }
  for (const Node v : loose) {
    // The bound matters only where v is already joined to nearly every node.
    for (std::uint64_t tries = 0; tries < 8 * n; ++tries) {
      if (add_if_new(v, random.below(model.nodes))) break;
    }
  }
}

/// The radius at which two random points of the unit square are joined with this probability.
double radius_for(double probability) {
  double low = 0;
  double high = 1;
  for (int step = 0; step < 60; ++step) {
    const double r = std::midpoint(low, high);
    const double joined = r * r * (std::numbers::pi - 8 * r / 3 + r * r / 2);
    (joined < probability ? low : high) = r;
  }
  return high == 1 ? std::numbers::sqrt2 : high;
}

/// The x and y of each node in turn, in the unit square.
Buffer<double> random_points(Node nodes, RandomStream& random) {
  Buffer<double> points(2 * std::size_t{nodes});
  for (double& coordinate : points) coordinate = random.unit();
  return points;
}

double squared_distance(std::span<const double> points, std::size_t a, std::size_t b) {
  const double dx = points[2 * a] - points[2 * b];
  const double dy = points[2 * a + 1] - points[2 * b + 1];
  return dx * dx + dy * dy;
}

/// Joins the points that are near. Only adjacent cells are compared.
void random_geometric(const Model& model, std::span<const double> points, EdgeList& list) {
  const Node n = model.nodes;
  if (n < 2) return;
  const double radius = radius_for(model.degree / (n - 1));
  const auto side = static_cast<Node>(std::clamp(1 / radius, 1.0, std::sqrt(n)));
  Buffer<Node> newest_in_cell(std::size_t{side} * side, no_node);
  Buffer<Node> older_in_cell(n);
  for (Node v = 0; v < n; ++v) {
    const auto column = static_cast<Node>(points[2 * std::size_t{v}] * side);
    const auto row = static_cast<Node>(points[2 * std::size_t{v} + 1] * side);
    for (Node r = std::max(row, 1U) - 1; r < std::min(row + 2, side); ++r) {
      for (Node c = std::max(column, 1U) - 1; c < std::min(column + 2, side); ++c) {
        for (Node u = newest_in_cell[r * side + c]; u != no_node; u = older_in_cell[u]) {
          if (squared_distance(points, v, u) <= radius * radius) add_both_ways(list, u, v);
        }
      }
    }
    older_in_cell[v] = std::exchange(newest_in_cell[row * side + column], v);
  }
}

/// A square lattice, filled row by row; the last row may be short.
void grid(const Model& model, RandomStream& /*random*/, EdgeList& list) {
  const auto width = static_cast<Node>(std::ceil(std::sqrt(model.nodes)));
  for (Node v = 0; v < model.nodes; ++v) {
    if (v % width > 0) add_both_ways(list, v - 1, v);
    if (v >= width) add_both_ways(list, v - width, v);
  }
}

/// Gives each edge the distance between its ends, or without points a whole number from 1 to 100.
void add_lengths(const Model& model, std::span<const double> points, EdgeList& list) {
  // Coordinates are multiples of this, so it changes only the length between equal points.
  constexpr double shortest = 0x1p-53;
  RandomStream random(model.seed, Purpose::generator, 1);  // the edges come from stream 0
  list.weighted = true;
  list.lengths.reserve(list.edges.size());
  for (const auto [tail, head] : list.edges) {
    list.lengths.push_back(
        points.empty() ? 1 + random.below(100U)
                       : std::max(std::sqrt(squared_distance(points, tail, head)), shortest));
  }
}

/// A model either draws its edges, or joins random points.
struct Generator {
  const char* name = nullptr;
  void (*draw)(const Model&, RandomStream&, EdgeList&) = nullptr;
  void (*join)(const Model&, std::span<const double>, EdgeList&) = nullptr;
};

constexpr std::array generators = {
    Generator{"er", erdos_renyi},    Generator{"ba", barabasi_albert},
    Generator{"ws", watts_strogatz}, Generator{"rgg", nullptr, random_geometric},
    Generator{"grid", grid},         Generator{"social", social}};

void check_size(const Model& model) {
  const bool acyclic = model.directed && is_one_of(model.name, {"ba", "social"});
  const double most = (model.nodes - 1.0) / (acyclic ? 2 : 1);
  if (model.name != "grid" && model.degree > most) {
    refuse("--degree can be at most {} with {}, not {}", most, counted(model.nodes, "node"),
           model.degree);
  }
  const double edges = model.name != "grid" ? edges_per_node(model) : model.directed ? 4 : 2;
  // A length is held in the list of edges and in the graph at once, and a point beside both.
  const double needed =
      model.nodes * ((model.name == "rgg" ? 48 : 32) + (model.weighted ? 40 : 24) * edges);
  if (needed > static_cast<double>(memory_allowed())) {
    refuse("this graph needs about {} of memory, and {} is available",
           show_size(static_cast<std::uint64_t>(std::min(needed, 0x1p63))),
           show_size(memory_allowed()));
  }
}

}  // namespace

std::vector<std::string> model_names() {
  std::vector<std::string> names;
  names.reserve(generators.size());
  for (const Generator& generator : generators) names.emplace_back(generator.name);
  return names;
}

Generated generate(const Model& model) {
  for (const Generator& generator : generators) {
    if (model.name != generator.name) continue;
    check_size(model);
    EdgeList list{model.nodes, model.directed, false, {}, {}};
    RandomStream random(model.seed, Purpose::generator);
    Buffer<double> points;
    if (generator.draw != nullptr) {
      generator.draw(model, random, list);
    } else {
      points = random_points(model.nodes, random);
      generator.join(model, points, list);
    }
    if (model.weighted) add_lengths(model, points, list);
    return {build_graph(std::move(list)), std::move(points)};
  }
  refuse("there is no model {}{}; the models are {}", excerpt(model.name),
         suggestion(model.name, model_names()), join(model_names(), ", "));
}

}  // namespace betwixt
