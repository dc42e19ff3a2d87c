#include "report/picture/network_drawing.hpp"

#include <cfloat>
#include <set>

#include "analysis/ranking.hpp"
#include "report/picture/places.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using Kind = NetworkFigure::Kind;

/// On a map. Beyond the first of these, dots would hide the lines. The others never fit a page.
constexpr std::size_t most_seen_dots = 1000;
constexpr std::size_t most_dots = 5000;
constexpr std::size_t most_lines = 400'000;

/// From values to shades. Scores fall so steeply that they go by their square roots.
struct Scale {
  double low = INFINITY;
  double high = 0;
  double power = 0.5;

  void include(double value) {
    if (value < 0) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] bool is_flat() const { return low > high || scores_tie(high, low); }
  [[nodiscard]] double shade(double value) const {
    if (value < 0) return Scene::plain;
    if (is_flat()) return high > 0 ? 1 : 0;
    return (std::pow(value, power) - std::pow(low, power)) /
           (std::pow(high, power) - std::pow(low, power));
  }
  [[nodiscard]] double value_at(double shade) const {
    return std::pow(std::lerp(std::pow(low, power), std::pow(high, power), shade), 1 / power);
  }
};

/// The items for which `weight` is not negative, the heaviest first, and at most so many.
template <class Item, class Weight>
std::vector<Item> heaviest(std::size_t items, std::size_t most, const Weight& weight) {
  std::vector<std::pair<double, Item>> keyed;
  for (Item i = 0; i < items; ++i) {
    if (const double value = weight(i); value >= 0) keyed.emplace_back(-value, i);
  }
  const auto end = keyed.begin() + static_cast<std::ptrdiff_t>(std::min(most, keyed.size()));
  std::nth_element(keyed.begin(), end, keyed.end());
  std::sort(keyed.begin(), end);
  std::vector<Item> found;
  for (auto next = keyed.begin(); next != end; ++next) found.push_back(next->second);
  return found;
}

class SceneBuilder {
 public:
  explicit SceneBuilder(const NetworkFigure& network_figure)
      : network_figure_(network_figure),
        nodes_(network_figure.labels.size()),
        graph_(build_graph({.nodes = nodes_,
                            .edges = Buffer<Edge>(std::span<const Edge>(network_figure.edges))})) {}

  /// Returns false if there is no way to place the nodes.
  bool compose() {
    std::optional<Places> places = places_on_map(network_figure_.labels);
    on_map_ = places.has_value();
    on_map_ ? select_for_map(places->points) : select_for_layout();
    if (!on_map_) places = places_by_graphviz(nodes_, dots_, layout_edges());
    if (!places) return false;
    scene.places = std::move(places->points);
    remark_ = places->remark;
    if (on_map_) scene.backdrop = network_figure_.edges;
    // Numbers on a crowded map say nothing, and hide some of it.
    const bool has_words =
        network_figure_.labels.is_text() || !network_figure_.labels.names.empty();
    scene.named = dots_.size() <= 80 ? 40
                  : !on_map_         ? 16
                  : has_words        ? std::min<std::size_t>(scene.seen, 6)
                                     : 0;
    scene.name = [this](Node v) { return network_figure_.labels.shown(v); };
    scene.about_node = [this](Node v) { return about_node(v); };
    network_figure_.kind == Kind::communities ? colour_groups() : shade_scores();
    return true;
  }

  [[nodiscard]] std::string caption(const Drawing& drawing) const {
    return fmt::format("{} {}{} Point at {} for its name.", what_is_shown(drawing), what_it_means(),
                       remark_,
                       drawing.dots < (on_map_ ? nodes_ : dots_.size())
                           ? "one of the top " + counted(drawing.dots, "node")
                           : "a node");
  }

  Scene scene;

 private:
  [[nodiscard]] bool has_edge_scores() const { return !network_figure_.edge_scores.empty(); }

  [[nodiscard]] double node_weight(Node v) const {
    return network_figure_.kind == Kind::communities ? graph_.degree(v)
                                                     : network_figure_.node_scores[v];
  }

  /// Negative for an edge that is grey.
  [[nodiscard]] double edge_weight(std::size_t edge) const {
    const auto [tail, head] = network_figure_.edges[edge];
    if (has_edge_scores()) return network_figure_.edge_scores[edge];
    const bool parted = network_figure_.kind == Kind::communities &&
                        network_figure_.node_scores[tail] != network_figure_.node_scores[head];
    return parted || network_figure_.kind == Kind::removals
               ? -1
               : std::min(node_weight(tail), node_weight(head));
  }

  void select_for_map(std::span<const Point> places) {
    const auto placed = [&](Node v) { return !std::isnan(places[v][0]); };
    dots_ = heaviest<Node>(nodes_, most_dots, [&](Node v) {
      // Those that do not stand out come last, and still have their names.
      return !placed(v) ? -1 : node_weight(v) < 0 ? 0 : std::max(node_weight(v), DBL_MIN);
    });
    lines_ = heaviest<std::size_t>(network_figure_.edges.size(), most_lines, [&](std::size_t edge) {
      return placed(network_figure_.edges[edge].tail) && placed(network_figure_.edges[edge].head)
                 ? edge_weight(edge)
                 : -1;
    });
    if (nodes_ <= most_seen_dots || network_figure_.edges.empty()) return;
    const auto lit = static_cast<std::size_t>(
        std::ranges::count_if(dots_, [&](Node v) { return node_weight(v) >= 0; }));
    scene.seen = network_figure_.kind == Kind::communities
                     ? 0
                     : std::min(lit, network_figure_.kind == Kind::removals ? most_seen_dots : 10);
  }

  void select_for_layout() {
    const auto by_edge = [&](std::size_t edge) { return edge_weight(edge); };
    const std::vector<Node> top =
        heaviest<Node>(nodes_, nodes_, [&](Node v) { return node_weight(v); });
    dots_ = select_nodes(network_figure_, graph_, top,
                         heaviest<std::size_t>(network_figure_.edge_scores.size(), 100, by_edge));
    std::ranges::stable_sort(dots_, std::greater(), [&](Node v) { return node_weight(v); });
    const Buffer<Node> places = places_in(dots_, nodes_);
    for (std::size_t edge = 0; edge < network_figure_.edges.size(); ++edge) {
      const auto [tail, head] = network_figure_.edges[edge];
      if (places[tail] != no_node && places[head] != no_node) lines_.push_back(edge);
    }
    std::ranges::stable_sort(lines_, std::greater(), by_edge);
    edges_among_dots_ = lines_.size();
    lines_ = select_edges(network_figure_, std::move(lines_));
  }

  /// Communities stand apart, and so do the ends of an edge between hubs.
  [[nodiscard]] std::vector<LayoutEdge> layout_edges() const {
    Buffer<double> degrees(nodes_);
    for (const std::size_t edge : lines_) {
      ++degrees[network_figure_.edges[edge].tail];
      ++degrees[network_figure_.edges[edge].head];
    }
    std::vector<LayoutEdge> found;
    for (const std::size_t edge : lines_) {
      const Edge ends = network_figure_.edges[edge];
      const bool parted = network_figure_.kind == Kind::communities && edge_weight(edge) < 0;
      found.push_back({ends, parted ? 3.0
                             : network_figure_.kind == Kind::communities
                                 ? 1.0
                                 : 0.6 + 0.2 * std::sqrt(degrees[ends.tail] + degrees[ends.head])});
    }
    return found;
  }

  void colour_groups() {
    const Buffer<double>& groups = network_figure_.node_scores;
    const double largest = dots_.empty() ? 1 : std::max(node_weight(dots_[0]), 1.0);
    const std::vector<std::size_t> colours = colour_communities(network_figure_);
    const auto colour_of = [&](Node v) {
      return static_cast<double>(colours[static_cast<std::size_t>(groups[v])]);
    };
    for (const Node v : dots_) scene.dots.push_back({v, colour_of(v), node_weight(v) / largest});
    // Each community's hub comes first, and so has its name shown.
    std::set<double> met;
    std::set<Node> hubs;
    for (const Node v : dots_) {
      if (groups[v] < group_colours && met.insert(groups[v]).second) hubs.insert(v);
    }
    std::stable_partition(scene.dots.begin(), scene.dots.end(),
                          [&](const Scene::Dot& dot) { return hubs.contains(dot.node); });
    for (const std::size_t edge : lines_) {
      const Edge ends = network_figure_.edges[edge];
      scene.lines.push_back({ends, edge_weight(edge) < 0 ? Scene::plain : colour_of(ends.tail)});
    }
    scene.has_groups = true;
    scene.legend = "communities, with their numbers of nodes";
    for (std::size_t number = 0; number < group_colours; ++number) {
      const auto size =
          static_cast<std::uint64_t>(std::ranges::count(groups, static_cast<double>(number)));
      if (size > 0) scene.marks.push_back(fmt::format("no. {} ({})", number, with_commas(size)));
    }
  }

  void shade_scores() {
    Scale of_nodes{.power = network_figure_.kind == Kind::removals ? 1 : 0.5};
    Scale of_edges;
    // So that even the last of a backbone stands out.
    if (network_figure_.kind == Kind::members) of_nodes.include(0);
    for (const Node v : dots_) of_nodes.include(node_weight(v));
    for (const std::size_t edge : lines_)
      (has_edge_scores() ? of_edges : of_nodes).include(edge_weight(edge));
    const Scale& scale = has_edge_scores() ? of_edges : of_nodes;
    // One scale is enough for a picture, so beside scores of edges those of nodes show in the size.
    Buffer<double> best_edge(has_edge_scores() ? nodes_ : 0, Scene::plain);
    for (const std::size_t edge : lines_) {
      const Edge ends = network_figure_.edges[edge];
      const double shade = scale.shade(edge_weight(edge));
      scene.lines.push_back({ends, shade});
      for (const Node v : {ends.tail, ends.head}) {
        if (has_edge_scores()) best_edge[v] = std::max(best_edge[v], shade);
      }
    }
    for (const Node v : dots_) {
      const double shade = of_nodes.shade(node_weight(v));
      const double size = shade < 0                                ? 0
                          : network_figure_.kind == Kind::removals ? 0.5 + shade / 2
                                                                   : shade;
      scene.dots.push_back({v, has_edge_scores() ? best_edge[v] : shade, size});
    }
    if (has_edge_scores()) {
      scene.about_line = [this](std::size_t line) {
        return network_figure_.edge_measure + " ≈ " + show_rounded(edge_weight(lines_[line]), 4);
      };
    }
    label_scale(scale);
  }

  void label_scale(const Scale& scale) {
    scene.legend =
        has_edge_scores() ? "edges: " + network_figure_.edge_measure : network_figure_.node_measure;
    if (scale.low > scale.high || scale.high == 0) return;
    for (const double shade : scale.is_flat() ? std::vector{1.0} : std::vector{0.0, 0.5, 1.0}) {
      const double value = scale.value_at(shade);
      scene.marks.push_back(network_figure_.kind == Kind::removals
                                ? fmt::format("{:.0f}", step_of(value))
                                : show_rounded(value, 3));
    }
  }

  [[nodiscard]] double step_of(double score) const {
    if (!removals_) removals_ = std::ranges::max(network_figure_.node_scores);
    return *removals_ + 1 - score;
  }

  [[nodiscard]] std::string about_node(Node v) const {
    const double score = network_figure_.node_scores[v];
    const Labels& labels = network_figure_.labels;
    const std::string label =
        labels.shown(v) == labels[v] ? "" : "label " + shortened(labels[v], 40) + ", ";
    if (network_figure_.kind == Kind::communities)
      return fmt::format("{}community {}", label, score);
    if (network_figure_.kind == Kind::removals)
      return label +
             (score < 0 ? "not removed" : fmt::format("removed at step {}", step_of(score)));
    if (score < 0) return label + "outside the backbone";
    if (network_figure_.node_measure.empty())
      return fmt::format("{}degree {}", label, graph_.degree(v));
    return label + network_figure_.node_measure + " ≈ " + show_rounded(score, 4);
  }

  [[nodiscard]] std::string what_is_shown(const Drawing& drawing) const {
    const std::string of_all = with_commas(dots_.size()) + " of the " + counted(nodes_, "node");
    if (on_map_) {
      std::string text =
          network_figure_.edges.empty() ? "The nodes on a map" : "The network on a map";
      if (const std::size_t seen = std::min(scene.seen, dots_.size()); seen > 0 && seen < nodes_)
        text += ", with dots for the top " + counted(seen, "node");
      if (drawing.lines < lines_.size() || lines_.size() == most_lines)
        text += fmt::format(". The top {} are in colour", counted(drawing.lines, "edge"));
      return text + ".";
    }
    const std::string part = dots_.size() == nodes_ ? "The network"
                             : network_figure_.kind == Kind::communities
                                 ? "The cores of the largest communities, " + of_all
                             : network_figure_.kind == Kind::scores
                                 ? "The top " + of_all
                                 : "The top nodes and their neighbours, " + of_all;
    return fmt::format("{}{}, laid out by Graphviz.", part,
                       drawing.lines < edges_among_dots_
                           ? fmt::format(", with {} of the {} edges among them",
                                         with_commas(drawing.lines), with_commas(edges_among_dots_))
                           : "");
  }

  [[nodiscard]] std::string what_it_means() const {
    if (network_figure_.kind == Kind::communities) {
      return fmt::format(
          "Each community has a colour, and edges between two are grey.{}",
          std::ranges::any_of(
              dots_, [&](Node v) { return network_figure_.node_scores[v] >= group_colours; })
              ? " Beyond the twelve largest, the colours repeat."
              : "");
    }
    if (network_figure_.kind == Kind::removals)
      return "Darker nodes were removed earlier, and grey ones never.";
    const std::string grey =
        network_figure_.kind == Kind::members && std::ranges::min(network_figure_.node_scores) < 0
            ? " What is grey is outside the backbone."
            : "";
    if (!has_edge_scores())
      return "Darker nodes score higher, and an edge has the shade of its lower end." + grey;
    return fmt::format("Darker edges score higher{}.{}",
                       network_figure_.node_measure.empty() ? "" : ", and so do larger nodes",
                       grey);
  }

  const NetworkFigure& network_figure_;
  Node nodes_;
  Graph graph_;  ///< without direction
  bool on_map_ = false;
  std::vector<Node> dots_;
  std::vector<std::size_t> lines_;
  std::size_t edges_among_dots_ = 0;
  std::string remark_;
  mutable std::optional<double> removals_;
};

}  // namespace

void add_network_figure(Page& page, const NetworkFigure& network_figure, std::size_t bytes) {
  SceneBuilder scene_builder(network_figure);
  try {
    if (!scene_builder.compose()) {
      return page.lacks(
          "a picture of a network needs --coordinates, or Graphviz, which is not installed (on "
          "Debian: apt install graphviz)");
    }
  } catch (const Error& error) {
    // The rest of the page does not need it.
    return page.lacks(fmt::format("a picture is left out, since {}", error.what()));
  }
  scene_builder.scene.title = page.subject();
  const Drawing drawing = draw_scene(scene_builder.scene, bytes);
  page.picture(network_figure.name, drawing.svg, scene_builder.caption(drawing));
}

}  // namespace betwixt
