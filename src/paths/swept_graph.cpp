#include "paths/swept_graph.hpp"

#include <cmath>
#include <numeric>

#include "graph/build.hpp"
#include "graph/depth.hpp"
#include "paths/prepare/balls.hpp"
#include "paths/search/dead_ends.hpp"
#include "support/hash.hpp"

namespace betwixt {
namespace {

constexpr std::string_view feeders_mark = ", feeders folded";

/// 1 for the members of a set among the nodes from `first` on, shifted by `offset`.
Array<double> indicator(const NodeSet& set, Node size, Node first, Node count, Node offset) {
  if (!set) return {};
  Buffer<double> weights(size);
  for (const Node v : *set) {
    if (v - first < count) weights[v - first + offset] = 1;
  }
  return weights;
}

void check_lengths(const Setting& setting) {
  const Array<double>& lengths = setting.graph.lengths;
  const double total = setting.world.sum(std::accumulate(lengths.begin(), lengths.end(), 0.0));
  if (total > 1e300) refuse("the weights are so large that path lengths overflow; scale them down");
}

/// On roads and the like, near sources take the same paths but are never at the same depth. The
/// weighted search does not go by depth, so it lets them share their visits all the same.
bool is_deep(const Graph& graph) {
  return !graph.weighted && !graph.directed && graph.edges() <= 2 * Arc{graph.nodes()} &&
         depth_bounds(graph).at_least >= 200;
}

void rescale(Buffer<double>& scores, double scale) {
  for (double& score : scores) {
    score *= scale;
    if (!std::isfinite(score)) refuse_overflow();
  }
}

}  // namespace

bool folds_feeders(std::string_view scheme) {
  return scheme.ends_with(feeders_mark);
}

void refuse_overflow() {
  refuse(
      "stress cannot be represented: a node lies on more than 1.8e308 shortest paths. Use "
      "betweenness without --stress, or limit the length of the paths");
}

Space::Space(const Setting& setting, const SpaceOptions& options)
    : setting_(setting), batch_(std::max<std::size_t>(options.batch, 1)) {
  check_lengths(setting);
  if (setting.partitioned) {
    prepare_part(options);
    return;
  }
  const Graph& graph = setting.graph;
  setting.require(std::uint64_t{graph.nodes()} * 64 + graph.edges() * (graph.weighted ? 56 : 24),
                  "preparing the graph");
  setting.world.on_root([&] { prepare_whole(options); });
  setting.world.replicate(searched_);
  setting.world.replicate(sources_);
  setting.world.replicate(units_);
  setting.world.broadcast(scheme_);
  source_count_ = sources_.size();
}

void Space::prepare_whole(const SpaceOptions& options) {
  const Node n = setting_.nodes();
  const bool reduces = options.reductions.any();
  Graph graph_given = options.reverse ? reversed(setting_.graph) : setting_.graph;
  const bool all_pairs = options.all_pairs;
  if (all_pairs && is_deep(graph_given)) {
    graph_given.weighted = true;
    graph_given.lengths = Buffer<double>(graph_given.arcs(), 1);
  }
  Reductions reductions = options.reductions;
  reductions.twins &= !graph_given.weighted;
  reduction_ = std::make_unique<Reduction>(
      WeightedNodes{std::move(graph_given),
                    reduces ? indicator(options.sources, n, 0, n, 0) : Array<double>(),
                    indicator(options.targets, n, 0, n, 0),
                    {}},
      reductions);
  WeightedNodes reduced = reduction_->take_graph();
  bool folded = false;
  // With weights, the first arc has a say in which lengths tie.
  if (all_pairs && options.fold_feeders && reduced.graph.directed && !reduced.graph.weighted) {
    // A source that outweighed a whole unit would skew the estimate from some of the units.
    reduced.source_weights = fold_feeders(reduced.graph, batch_);
    folded = !reduced.source_weights.empty();
  }
  const bool one_end = options.reductions.symmetry && !options.sources && !options.targets;
  Buffer<Node> sources;
  if (options.sources && !reduces) {
    for (const Node v : *options.sources) sources.push_back(reduction_->image(v));
  } else {
    for (Node v = 0; v < reduced.graph.nodes(); ++v) {
      // A node that reaches nothing adds nothing, unless pairs are only swept from one end.
      if (reduced.as_source(v) > 0 && (reduced.graph.degree(v) > 0 || one_end))
        sources.push_back(v);
    }
  }
  if (options.batch != 0) {
    sources = all_pairs && reduced.graph.directed
                  ? landmark_order(reduced.graph, sources, options.batch)
                  : ball_order(skeleton(reduced.graph), sources, options.batch);
  }
  if (one_end) {
    Buffer<Node> units = places_in(sources, reduced.graph.nodes());
    for (Node& unit : units) unit /= static_cast<Node>(batch_);
    units_ = std::move(units);
  }
  searched_ = std::move(reduced);
  sources_ = std::move(sources);
  const Graph& graph = searched_.graph;
  scheme_ =
      fmt::format("replicated layout, {} sources to a unit, arrangement {:.12}", batch_,
                  Digest().add(graph.offsets).add(graph.heads).add(sources_).add(units_).hex());
  if (folded) scheme_ += feeders_mark;
}

void Space::prepare_part(const SpaceOptions& options) {
  setting_.require(setting_.own_arcs() * (setting_.graph.weighted ? 64 : 32),
                   "preparing the graph");
  halo_ = std::make_unique<Halo>(setting_, options.reverse);
  searched_.graph = halo_->graph();
  searched_.target_weights = indicator(options.targets, graph().nodes(), setting_.first_node(),
                                       setting_.own_nodes(), halo_->first_owned());
  source_count_ = options.sources ? options.sources->size() : setting_.nodes();
  if (options.sources) {
    Buffer<Node> sources{std::span<const Node>(*options.sources)};
    // No rank sees enough of the graph to find balls; near labels are the next best thing.
    if (options.batch != 0) std::sort(sources.begin(), sources.end());
    sources_ = std::move(sources);
  }
  scheme_ = fmt::format("partitioned layout, {} sources to a unit, in label order", batch_);
}

Plan Space::plan() const {
  return {.units = (source_count_ + batch_ - 1) / batch_,
          .scheme = scheme_,
          .items = source_count_,
          .item = "source",
          .why_rounds = "",
          .estimable = true};
}

Node Space::source(std::uint64_t index) const {
  const Node v = sources_.empty() ? static_cast<Node>(index) : sources_[index];
  if (!halo_) return v;
  const Node own = v - setting_.first_node();
  return own < setting_.own_nodes() ? halo_->first_owned() + own : no_node;
}

Shape Space::node_shape(Spread when_replicated) const {
  if (!halo_) return {graph().nodes(), when_replicated};
  return {graph().nodes(), Spread::sliced, halo_->first_owned(), setting_.own_nodes()};
}

Shape Space::arc_shape() const {
  if (!halo_) return {graph().arcs()};
  return {graph().arcs(), Spread::sliced, graph().offsets[halo_->first_owned()],
          setting_.own_arcs()};
}

std::uint64_t Space::bytes_for(std::uint64_t node_sums, std::uint64_t arc_sums) const {
  const Graph& given = setting_.graph;
  return sizeof(double) * (node_sums * (std::uint64_t{graph().nodes()} + given.nodes()) +
                           arc_sums * (graph().arcs() + 2 * given.edges()));
}

Buffer<double> Space::node_scores(const Sum<double>& sums, double scale, double share) const {
  Buffer<double> found(sums.counted());
  rescale(found, 1 / share);
  if (!halo_) found = reduction_->node_scores(std::move(found));
  rescale(found, scale);
  return found;
}

Buffer<double> Space::edge_scores(const Sum<double>& sums, double scale, double share) const {
  Buffer<double> found =
      halo_ ? edge_totals(setting_, sums.counted())
            : reduction_->edge_scores(setting_.graph, graph(), sums.counted(), 1 / share);
  rescale(found, halo_ ? scale / share : scale);
  return found;
}

}  // namespace betwixt
