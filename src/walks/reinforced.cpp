// WERW: each use of an edge makes it likelier. The process is sequential, so it runs in epochs. The
// odds are frozen during one, and all ranks learn of its uses afterwards. An epoch's length is a
// small share of the uses so far, and does not depend on the ranks.
#include "walks/edge_process.hpp"
#include "walks/walker.hpp"

namespace betwixt {
namespace {

/// A use of an edge, as one of its ends sees it.
struct Use {
  Node node;
  Node place;  ///< in that node's list
};

/// For each arc of an undirected graph, the place of its tail in its head's list.
Array<Node> places_of_tails(const Setting& setting) {
  const Graph& graph = setting.graph;
  const Node first = setting.first_node();
  Mail<Use> mail(setting.team().size());
  for (Node v = 0; v < graph.nodes() && setting.partitioned; ++v) {
    for (Node place = 0; place < graph.degree(v); ++place) {
      const Node head = graph.neighbours(v)[place];
      mail.out[setting.partition.owner(head)].push_back({head, place});
    }
  }
  setting.team().exchange(mail);
  // Lists are sorted, so a node hears from its neighbours in the order of its own list.
  Buffer<Node> places(graph.arcs());
  Buffer<Node> heard(graph.nodes());
  for (const auto [node, place] : mail.in)
    places[graph.offsets[node - first] + heard[node - first]++] = place;
  for (Arc a = 0; a < graph.arcs() && !setting.partitioned; ++a)
    places[a] = heard[graph.heads[a]]++;
  return places;
}

class UseLog {
 public:
  explicit UseLog(const Setting& setting)
      : setting_(setting), first_(setting.first_node()), mail_(setting.team().size()) {
    if (setting.graph.directed) return;
    if (setting.partitioned || setting.world.root()) tail_places_ = places_of_tails(setting);
    if (!setting.partitioned) setting.world.replicate(tail_places_);
  }

  void expect(Arc arc) const { prefetch(tail_places_.data() + (tail_places_.empty() ? 0 : arc)); }
  void step(std::uint64_t /*walk*/, Node node, Arc arc, Node head) {
    mail_.out[setting_.part()].push_back(
        {first_ + node, static_cast<Node>(arc - setting_.graph.offsets[node])});
    if (!setting_.graph.directed)
      mail_.out[setting_.partition.owner(head)].push_back({head, tail_places_[arc]});
  }
  void end(std::span<const Node> /*path*/, std::uint32_t /*wanted*/) const {}

  /// Adds the uses since the last call to the trees. With `shared`, those of all ranks.
  void apply(std::uint64_t* trees, bool shared) {
    if (setting_.partitioned) {
      setting_.world.exchange(mail_);
    } else if (shared) {
      setting_.world.gather_all<Use>(mail_.out[0], mail_.in);
    }
    const std::span<const Use> uses =
        setting_.partitioned || shared ? std::span<const Use>(mail_.in) : mail_.out[0];
    const Graph& graph = setting_.graph;
    const auto list = [&](std::size_t i) {
      return List{graph.offsets[uses[i].node - first_], graph.degree(uses[i].node - first_)};
    };
    constexpr std::size_t ahead = 16;
    for (std::size_t i = 0; i < uses.size(); ++i) {
      if (i + 2 * ahead < uses.size()) {
        prefetch(&graph.offsets[uses[i + 2 * ahead].node - first_]);
        const std::uint64_t* const tree = trees + list(i + ahead).begin;
        prefetch(tree);
        prefetch(tree + list(i + ahead).degree / 2);
        prefetch(tree + uses[i + ahead].place);
      }
      ByUse::add_use(trees, list(i), uses[i].place);
    }
    mail_.out[0].clear();
  }

 private:
  const Setting& setting_;
  Node first_;
  Array<Node> tail_places_;
  Mail<Use> mail_;
};

class Reinforced final : public EdgeProcess {
 public:
  Reinforced(const Setting& setting, const EdgeKpathOptions& options, Sums& sums)
      : setting_(setting),
        options_(options),
        trees_(sums.counts.emplace_back(setting.shape(setting.own_arcs(), Spread::common)).values),
        chooser_(setting.graph, trees_.data(), options.beta * static_cast<double>(setting.edges())),
        log_(setting),
        walker_(setting, {options.kappa, options.seed, false, true}, chooser_, log_) {}

  std::uint64_t advance(std::uint64_t start, std::uint64_t done) override {
    const std::uint64_t enough = std::min(options_.walks, done + walks_per_unit(setting_));
    while (done < enough) {
      const double history =
          static_cast<double>(setting_.edges()) / options_.kappa + static_cast<double>(done);
      const auto length =
          static_cast<std::uint64_t>(std::clamp(options_.epoch_growth * history, 1.0, 0x1p62));
      const std::uint64_t end = std::min(options_.walks, done + length);
      run_epoch(start + std::exchange(done, end), start + end);
    }
    return done;
  }

  Buffer<double> take_uses() override {
    const Graph& graph = setting_.graph;
    Buffer<double> uses(graph.arcs());
    for (Node v = 0; v < graph.nodes(); ++v) {
      if (graph.degree(v) > 0)
        unfold(graph.offsets[v], graph.degree(v), trees_[graph.offsets[v]], uses);
    }
    std::fill(trees_.begin(), trees_.end(), 0);
    return edge_totals(setting_, uses);
  }

 private:
  /// Each end of an undirected edge counts all its uses, so each brings half.
  void unfold(Arc low, Node size, std::uint64_t total, Buffer<double>& uses) const {
    for (; size > 1; size -= size / 2) {
      const std::uint64_t first_half = trees_[low + size / 2];
      unfold(low, size / 2, first_half, uses);
      low += size / 2;
      total -= first_half;
    }
    uses[low] = static_cast<double>(total) * (setting_.graph.directed ? 1 : 0.5);
  }

  void run_epoch(std::uint64_t first, std::uint64_t end) {
    // The log must not outgrow the graph. A longer epoch adds up in a copy of the trees.
    const std::uint64_t most =
        std::max<std::uint64_t>(setting_.edges(), 1U << 20U) / 2 / options_.kappa + 1;
    const bool copied = end - first > most;
    if (copied) next_trees_ = Buffer<std::uint64_t>(std::span<const std::uint64_t>(trees_));
    for (; first < end; first += most) {
      const std::uint64_t count = std::min(most, end - first);
      // A few walks are done sooner by every rank than they are shared out.
      const World& world = setting_.world;
      const bool shared = !setting_.partitioned && world.size() > 1 && count >= 64;
      walker_.run(first + (shared ? count * world.rank() / world.size() : 0),
                  first + (shared ? count * (world.rank() + 1) / world.size() : count));
      log_.apply(copied ? next_trees_.data() : trees_.data(), shared);
    }
    if (copied) std::copy(next_trees_.begin(), next_trees_.end(), trees_.begin());
  }

  const Setting& setting_;
  EdgeKpathOptions options_;
  Buffer<std::uint64_t>& trees_;
  Buffer<std::uint64_t> next_trees_;
  ByUse chooser_;
  UseLog log_;
  Walker<Avoid::edges, ByUse, UseLog> walker_;
};

}  // namespace

std::unique_ptr<EdgeProcess> reinforced_process(const Setting& setting,
                                                const EdgeKpathOptions& options, Sums& sums) {
  return std::make_unique<Reinforced>(setting, options, sums);
}

}  // namespace betwixt
