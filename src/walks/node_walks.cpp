#include "walks/node_walks.hpp"

#include <memory>

namespace betwixt {
namespace {

/// So few stay in the cache, and are paid as a walk ends.
constexpr Node cached_credits = 1 << 16;
constexpr std::uint64_t most_unpaid = 1 << 19;
constexpr std::size_t unpaid_ahead = 64;

class NodeCredits {
 public:
  NodeCredits(const HeldGraph& held, const Communicator& team, bool paper, std::uint64_t* credits)
      : held_(held),
        team_(team),
        paper_(paper),
        first_(held.first_node()),
        own_(held.own_nodes()),
        credits_(credits),
        is_neighbour_(team.size()),
        mail_(team.size()),
        trails_(team.size()) {
    for (const std::size_t rank : team.neighbours()) is_neighbour_[rank] = true;
  }

  static constexpr bool hears_steps = false;

  void expect(Arc /*arc*/) const {}
  /// A walk is also each of its prefixes, so a node is on as many walks as there are nodes from it
  /// on.
  void end(std::span<const Node> path, std::uint32_t wanted) {
    if (path.size() == 1 || (paper_ && path.size() <= wanted)) return;
    if (own_ <= cached_credits) return pay_back(path, 1);
    const std::size_t before = unpaid_.size();
    unpaid_.append(path);
    unpaid_[before] = static_cast<Node>(path.size());
    if (unpaid_.size() >= most_unpaid) pay();
  }

  void deliver() {
    pay();
    while (!team_.all_are_neighbours() && team_.any(std::exchange(any_trail_, false))) {
      team_.exchange(trails_);
      for (const Node* at = trails_.in.begin(); at != trails_.in.end(); at += 2 + at[0])
        pay_back({at + 2, at[0]}, at[1]);
    }
    team_.exchange(mail_);
    for (const auto [node, credit] : mail_.in) credits_[node - first_] += credit;
  }

 private:
  struct Credit {
    Node node;
    std::uint32_t credit;
  };

  /// Many paths are paid at once, so that the graph does not keep driving the credits out of the
  /// cache.
  [[gnu::noinline]] void pay() {
    const std::size_t size = unpaid_.size();
    unpaid_.resize(size + unpaid_ahead);
    const Node* const unpaid = unpaid_.data();
    const std::uint64_t more = paper_ ? 0 : 1;
    std::uint64_t* const credits = credits_;
    const auto expect = [credits, unpaid, first = first_, own = own_](std::size_t at) {
      prefetch(credits + std::min(unpaid[at + unpaid_ahead] - first, own));
    };
    for (std::size_t at = 0; at < size;) {
      const std::size_t end = at + unpaid[at];
      if (team_.size() > 1) {
        const std::span<const Node> path(unpaid + at, unpaid + end);
        while (at < end) expect(at++);
        pay_back(path, 1);
        continue;
      }
      expect(at++);
      for (std::uint64_t credit = 1 + more * (end - at - 1); at < end; ++at, credit -= more) {
        expect(at);
        credits[unpaid[at]] += credit;
      }
    }
    unpaid_.clear();
  }

  /// From the last node of the path, which earns `credit`, back to the second. At a node whose
  /// owner is no neighbour, the rest goes to the rank that the walk came to from there.
  void pay_back(std::span<const Node> path, std::uint32_t credit) {
    for (std::size_t i = path.size(); i-- > 1; credit += paper_ ? 0 : 1) {
      if (path[i] - first_ < own_) {
        credits_[path[i] - first_] += credit;
      } else if (const std::size_t owner = held_.partition.owner(path[i]); is_neighbour_[owner]) {
        mail_.out[owner].push_back({path[i], credit});
      } else {
        Buffer<Node>& trail = trails_.out[held_.partition.owner(path[i + 1])];
        trail.append(std::array{static_cast<Node>(i + 1), credit});
        trail.append(path.first(i + 1));
        any_trail_ = true;
        return;
      }
    }
  }

  const HeldGraph& held_;
  Communicator team_;
  bool paper_;
  Node first_;
  Node own_;
  std::uint64_t* credits_;
  std::vector<bool> is_neighbour_;  ///< by rank
  Mail<Credit> mail_;
  Mail<Node> trails_;  ///< for each path: its nodes' count, the last one's credit, and the nodes
  /// Paths, each with its nodes' count in place of its start, which earns nothing.
  Buffer<Node> unpaid_;
  bool any_trail_ = false;
};

template <class Chooser>
Walks walks_with(const HeldGraph& held, const Communicator& team, WalkRules rules, Lists lists,
                 const Chooser& chooser, std::uint64_t* credits) {
  struct State {
    State(const HeldGraph& held, const Communicator& team, WalkRules rules, Lists lists,
          Chooser copy, std::uint64_t* credits)
        : chooser(std::move(copy)),
          recorder(held, team, rules.random_length, credits),
          walker(held, team, rules, lists, chooser, recorder) {}
    Chooser chooser;
    NodeCredits recorder;
    Walker<Avoid::nodes, Chooser, NodeCredits> walker;
  };
  return [state = std::make_shared<State>(held, team, rules, lists, chooser, credits)](
             std::span<const IndexRange> walks) {
    state->walker.run(walks);
    state->recorder.deliver();
  };
}

}  // namespace

std::uint64_t scratch_of_node_walks(const HeldGraph& held, std::uint32_t kappa) {
  if (held.own_nodes() <= cached_credits) return 0;
  const std::uint64_t walks = walks_at_once(held, kappa);
  const std::uint64_t path = std::uint64_t{std::min(kappa, held.nodes())} + 1;
  return sizeof(Node) * (std::min(walks * path, most_unpaid + path) + unpaid_ahead);
}

Walks node_walks(const HeldGraph& held, const Communicator& team, WalkRules rules, Lists lists,
                 const ByNearness* nearness, std::uint64_t* credits) {
  return nearness != nullptr ? walks_with(held, team, rules, lists, *nearness, credits)
                             : walks_with(held, team, rules, lists, Evenly(held.graph), credits);
}

}  // namespace betwixt
