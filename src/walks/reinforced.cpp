#include "walks/reinforced.hpp"

#include <deque>

namespace betwixt {
namespace {

/// Fewer are not worth a worker of their own.
constexpr std::uint64_t walks_for_a_worker = 128;

/// A use of an edge, as one of its ends sees it.
struct Use {
  Node node;
  Node place;  ///< in that node's list
};

class UseLog {
 public:
  UseLog(const HeldGraph& held, Array<Node> tail_places)
      : mail(held.team.size()), held_(held), tail_places_(std::move(tail_places)) {}

  static constexpr bool hears_steps = true;

  void expect(Arc arc) const { prefetch(tail_places_.data() + (tail_places_.empty() ? 0 : arc)); }
  void step(const WalkStep& step) {
    mail.out[held_.team.rank()].push_back({step.tail, step.place});
    if (!held_.graph.directed)
      mail.out[held_.partition.owner(step.head)].push_back({step.head, tail_places_[step.arc]});
  }
  void end(std::span<const Node> /*path*/, std::uint32_t /*wanted*/) const {}

  Mail<Use> mail;  ///< to the rank that owns the node

 private:
  const HeldGraph& held_;
  Array<Node> tail_places_;
};

/// Many uses go down their trees together, a level at a time, as the searches of ByUse do.
[[gnu::noinline]] void add_uses(Lists lists, Node first, std::span<const Use> uses,
                                std::uint64_t* trees) {
  struct Descent {
    std::uint64_t* low;
    Node size;
    Node place;  ///< from `low` on
  };
  constexpr std::size_t at_once = 96;
  constexpr std::size_t ahead = 32;
  std::array<Descent, at_once> open;
  std::array<std::uint64_t*, at_once> totals;
  std::size_t count = 0;
  for (std::size_t next = 0; next < uses.size() || count > 0;) {
    const std::size_t fresh = std::min(at_once - count, uses.size() - next);
    for (std::size_t i = 0; i < fresh; ++i, ++next) {
      lists.expect(uses[std::min(next + ahead, uses.size() - 1)].node - first);
      const List list = lists.of(uses[next].node - first);
      totals[i] = trees + list.begin;
      prefetch(totals[i]);
      prefetch(totals[i] + list.degree / 2);
      open[count++] = {totals[i], list.degree, uses[next].place};
    }
    for (auto [low, size, place] : std::span(open.data(), std::exchange(count, 0))) {
      const Node half = size / 2;
      const Node right = -static_cast<Node>(place >= half);
      low[half] += right + 1;
      low += half & right;
      size = half + (size & 1U & right);
      prefetch(low + size / 2);
      open[count] = {low, size, place - (half & right)};
      count += static_cast<std::size_t>(size > 1);
    }
    for (std::uint64_t* const total : std::span(totals.data(), fresh)) ++*total;
  }
}

class Reinforced final : public EdgeProcess {
 public:
  Reinforced(const Means& means, WalkRules rules, Reinforcement options)
      : means_(means),
        held_(means.held),
        kappa_(rules.kappa),
        options_(std::move(options)),
        trees_(means.round_context.worker_states[0].sums->counts[0].values),
        chooser_(held_.graph, trees_.data(), options_.gain) {
    for (const WorkerState& worker_state : means.round_context.worker_states)
      workers_.emplace_back(*this, worker_state.team, rules);
  }

  std::uint64_t advance(std::uint64_t start, std::uint64_t done) override {
    const std::uint64_t enough = std::min(options_.walks, done + walks_at_once(held_, kappa_));
    while (done < enough) {
      const double history =
          static_cast<double>(held_.edges()) / kappa_ + static_cast<double>(done);
      const auto length =
          static_cast<std::uint64_t>(std::clamp(options_.epoch_growth * history, 1.0, 0x1p62));
      const std::uint64_t end = std::min(options_.walks, done + length);
      if (!run_epoch({start + done, start + end})) break;
      done = end;
      means_.round_context.settle(start + done);
    }
    return done;
  }

  Buffer<double> take_uses() override {
    const Graph& graph = held_.graph;
    const Node first = held_.first_node();
    Buffer<double> uses;
    uses.reserve(own_edges(held_));
    Buffer<double> of_list;
    for (Node v = 0; v < graph.nodes(); ++v) {
      const std::span<const Node> heads = graph.neighbours(v);
      if (heads.empty()) continue;
      // Each end of an undirected edge counts all its uses, so the smaller end has the answer.
      const auto smaller =
          graph.directed ? 0
                         : std::lower_bound(heads.begin(), heads.end(), first + v) - heads.begin();
      std::uint64_t* const tree = &trees_[graph.offsets[v]];
      of_list.resize(heads.size());
      unfold(tree, tree[0], of_list);
      uses.append({of_list.begin() + smaller, of_list.end()});
      std::fill_n(tree, heads.size(), 0);
    }
    return uses;
  }

 private:
  struct alignas(64) Worker {
    Worker(const Reinforced& process, const Communicator& line, WalkRules rules)
        : log(process.held_, process.options_.tail_places),
          walker(process.held_, line, rules, Lists(process.held_.graph), process.chooser_, log) {}
    UseLog log;
    Walker<Avoid::edges, ByUse, UseLog> walker;
    Buffer<Use> own;  ///< the uses at the nodes whose trees it keeps up
  };

  /// The uses of each arc in a range of a tree, which has so many in all.
  static void unfold(const std::uint64_t* tree, std::uint64_t total, std::span<double> uses) {
    while (uses.size() > 1) {
      const std::size_t half = uses.size() / 2;
      unfold(tree, tree[half], uses.first(half));
      total -= tree[half];
      tree += half;
      uses = uses.subspan(half);
    }
    uses[0] = static_cast<double>(total);
  }

  /// Returns false if it is given up, which leaves the trees as they were.
  bool run_epoch(IndexRange walks) {
    // The log must not outgrow the graph. A longer epoch adds up in a copy of the trees.
    const std::uint64_t most = std::max<std::uint64_t>(held_.edges(), 1U << 20U) / 2 / kappa_ + 1;
    const bool copied = walks.size() > most;
    if (copied) next_trees_ = Buffer<std::uint64_t>(std::span<const std::uint64_t>(trees_));
    while (!walks.empty()) {
      if (!walk(walks.take(most), copied ? next_trees_.data() : trees_.data())) return false;
    }
    if (copied) std::copy(next_trees_.begin(), next_trees_.end(), trees_.begin());
    return true;
  }

  bool walk(IndexRange walks, std::uint64_t* trees) {
    // A few walks are done sooner by one worker on every rank than they are handed out.
    const Communicator peers = walks.size() >= 64 ? held_.peers : Communicator();
    const auto count = static_cast<unsigned>(std::clamp<std::uint64_t>(
        walks.size() / (walks_for_a_worker * peers.size()), 1, workers_.size()));
    const ThreadPool::Job job = [&](unsigned index) {
      const IndexRange own = walks.part(peers.rank() * count + index, peers.size() * count);
      workers_[index].walker.run({&own, 1});
    };
    ThreadPool& pool = means_.round_context.pool;
    // So few steps are not worth asking all ranks whether they went through.
    if (walks.size() * kappa_ < 1U << 16U) {
      pool.run(count, job);
    } else if (!means_.round_context.attempt(count, job)) {
      return false;
    }
    for (unsigned index = 0; index < count; ++index) spread_uses(workers_[index].log.mail, peers);
    pool.run(count, [&](unsigned index) {
      add_uses(Lists(held_.graph), held_.first_node(),
               count == 1 ? workers_[0].log.mail.in : own_uses(index, count), trees);
    });
    return true;
  }

  /// Brings each use to the rank that owns its node, in every team.
  void spread_uses(Mail<Use>& mail, const Communicator& peers) {
    if (held_.team.size() > 1) {
      held_.team.exchange(mail);
    } else {
      std::swap(mail.in, mail.out[0]);
      mail.out[0].clear();
    }
    if (peers.size() == 1) return;
    peers.gather_all<Use>(mail.in, gathered_);
    std::swap(mail.in, gathered_);
  }

  /// Each node's tree is kept up by one worker. Runs of 16 nodes are dealt out by a hash, since
  /// hubs often have near numbers.
  std::span<const Use> own_uses(unsigned index, unsigned count) {
    Buffer<Use>& own = workers_[index].own;
    std::size_t kept = 0;
    for (unsigned other = 0; other < count; ++other) {
      const std::span<const Use> uses = workers_[other].log.mail.in;
      own.resize(kept + uses.size());
      for (const Use use : uses) {
        own[kept] = use;
        kept += static_cast<std::size_t>(
            uniform_below(use.node / 16 * 0x9E3779B97F4A7C15ULL, count) == index);
      }
    }
    return {own.data(), kept};
  }

  Means means_;
  const HeldGraph& held_;
  std::uint32_t kappa_;
  Reinforcement options_;
  Buffer<std::uint64_t>& trees_;
  Buffer<std::uint64_t> next_trees_;
  Buffer<Use> gathered_;
  ByUse chooser_;
  std::deque<Worker> workers_;
};

}  // namespace

Array<Node> places_of_tails(const HeldGraph& held) {
  const Graph& graph = held.graph;
  if (graph.directed) return {};
  const Node first = held.first_node();
  Mail<Use> mail(held.team.size());
  for (Node v = 0; v < graph.nodes() && held.partitioned; ++v) {
    for (Node place = 0; place < graph.degree(v); ++place) {
      const Node head = graph.neighbours(v)[place];
      mail.out[held.partition.owner(head)].push_back({head, place});
    }
  }
  held.team.exchange(mail);
  // Lists are sorted, so a node hears from its neighbours in the order of its own list.
  Buffer<Node> places(graph.arcs());
  Buffer<Node> heard(graph.nodes());
  for (const auto [node, place] : mail.in)
    places[graph.offsets[node - first] + heard[node - first]++] = place;
  for (Arc a = 0; a < graph.arcs() && !held.partitioned; ++a) places[a] = heard[graph.heads[a]]++;
  return places;
}

std::uint64_t peers_worth_having(const HeldGraph& held, std::uint32_t kappa,
                                 const Reinforcement& reinforcement) {
  // Counting the uses takes about half of the time and is not divided. So no number of peers is
  // more than twice as fast as one, and four reach 1.6.
  constexpr double most = 4;
  const double middle_epoch =
      reinforcement.epoch_growth *
      (static_cast<double>(held.edges()) / kappa + static_cast<double>(reinforcement.walks) / 2);
  return static_cast<std::uint64_t>(std::clamp(middle_epoch / walks_for_a_worker, 1.0, most));
}

std::unique_ptr<EdgeProcess> reinforced_process(const EdgeProcess::Means& means, WalkRules rules,
                                                const Reinforcement& reinforcement) {
  return std::make_unique<Reinforced>(means, rules, reinforcement);
}

}  // namespace betwixt
