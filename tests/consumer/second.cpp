// Written against the second release of the library, and never to be changed. It prints
// second.txt.
#include <betwixt/betwixt.hpp>
#include <iostream>
#include <vector>

namespace bx = betwixt::v2;

namespace {

template <class Values>
void show(const char* name, const Values& values) {
  std::cout << name;
  for (const auto& value : values) std::cout << ' ' << value;
  std::cout << '\n';
}

void show_graphs(const bx::Graph& tree) {
  std::cout << "graph " << tree.node_count() << ' ' << tree.edge_count() << ' ' << tree.label(1)
            << ' ' << tree.find("30").value() << ' ' << tree.edges()[3].second << '\n';
  const bx::Graph read = bx::Graph::read("square.txt", {.directed = true});
  std::cout << "read " << read.directed() << ' ' << read.weighted() << ' ' << read.label(4)
            << read.name(4) << '\n';
  const std::vector<bx::Edge> roads = {{1, 2, 0.5}, {2, 3, 2}};
  show("lengths", bx::Graph::from_edges(roads, {.weighted = true}).lengths());
}

void show_measures(const bx::Graph& tree) {
  const bx::Result exact = bx::betweenness(tree, {.edges = true, .stress = true});
  show("columns", exact.node_columns());
  show("nodes", exact.nodes());
  show("edges", exact.edges(exact.edge_columns().at(0)));
  show("targets", bx::betweenness(tree, {.targets = std::vector<bx::Node>{0}}).nodes());
  show("weights", bx::betweenness(tree, {.node_weights = bx::NodeWeights{2, 1, 1, 1, 1}}).nodes());
  show("trips", bx::betweenness(tree, {.trips = std::vector<bx::Trip>{{0, 4, 7}}}).nodes());
  show("reach", bx::closeness(tree, {.cutoff = 1, .direction = "in"}).nodes("reach"));
  show("kcentrality", bx::kcentrality(tree, {.k = 2}).nodes("k_betweenness"));
  const bx::Result bands = bx::shells(tree, {.edges = true, .radii = std::vector<double>{2, 3}});
  show("radii", bands.radii());
  show("node_shell", bands.node_shell("betweenness", bands.shell_count()));
  show("edge_shell", bands.edge_shell("betweenness", bands.shell_count()));
  show("estimate", bx::estimate(tree, {.accuracy = 1}).nodes());
  std::cout << "pivots " << bx::sample(tree, {.pivots = 3}).pivots().size() << '\n';
  show("kpath", bx::kpath(tree, {.kappa = 1, .exact = true}).nodes());
  show("edge_kpath", bx::edge_kpath(tree, {.kappa = 1, .exact = true}).edges());
  const bx::Result attack = bx::attack(tree, {.removals = 1});
  show("attack", attack.curve(attack.curve_names().at(0)));
  show("communities", bx::communities(tree, {.count = 2}).nodes());
}

void show_analyses(const bx::Graph& tree) {
  const bx::Result exact = bx::betweenness(tree);
  show("top", bx::top(exact.nodes(), 2));
  std::cout << "compare " << bx::number(bx::compare(exact, exact), "pearson") << ' '
            << bx::number(bx::compare(exact.nodes(), exact.nodes()), "pearson") << '\n';
  show("scaling", bx::scaling(bx::shells(tree, {.L = 4}), {.check = false}).predicted_betweenness);
  show("backbone", bx::backbone(exact.graph(), exact.nodes(), {.share = 0.4}).nodes);
}

void show_context(const bx::Graph& tree) {
  double done = 0;
  int notes = 0;
  const bx::Result result = bx::estimate(tree, {.accuracy = 1, .seed = 5},
                                         {.threads = 1,
                                          .progress = [&](double fraction) { done = fraction; },
                                          .notes = [&](const bx::Note&) { ++notes; }});
  std::cout << "context " << done << ' ' << (notes > 0) << ' '
            << bx::number(result.run(), "threads") << ' ' << bx::number(result.parameters(), "seed")
            << ' ' << bx::number(result.findings(), "exact") << ' ' << result.warnings().size()
            << '\n';
  try {
    bx::betweenness(tree, {}, {.cancelled = [] { return true; }});
  } catch (const bx::Cancelled&) {
    std::cout << "cancelled\n";
  }
  try {
    bx::betweenness(tree, {.cutoff = -1});
  } catch (const bx::BadInput&) {
    std::cout << "bad input\n";
  }
}

}  // namespace

int main() {
  const std::vector<bx::Edge> edges = {{10, 20}, {20, 30}, {30, 40}, {30, 50}};
  const bx::Graph tree = bx::Graph::from_edges(edges);
  show_graphs(tree);
  show_measures(tree);
  show_analyses(tree);
  show_context(tree);
}
