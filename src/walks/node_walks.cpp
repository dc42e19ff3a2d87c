#include "walks/node_walks.hpp"

#include <memory>

namespace betwixt {
namespace {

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

  void expect(Arc /*arc*/) const {}
  void step(std::uint64_t /*walk*/, Node /*node*/, Arc /*arc*/, Node head) const {
    if (head - first_ < own_) prefetch(credits_ + (head - first_));
  }
  /// A walk is also each of its prefixes, so a node is on as many walks as there are nodes from it
  /// on.
  void end(std::span<const Node> path, std::uint32_t wanted) {
    if (!paper_ || path.size() > wanted) pay_back(path, 1);
  }

  void deliver() {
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
  bool any_trail_ = false;
};

template <class Chooser>
Walks walks_with(const HeldGraph& held, const Communicator& team, WalkRules rules,
                 const Chooser& chooser, std::uint64_t* credits) {
  struct State {
    State(const HeldGraph& held, const Communicator& team, WalkRules rules, Chooser copy,
          std::uint64_t* credits)
        : chooser(std::move(copy)),
          recorder(held, team, rules.random_length, credits),
          walker(held, team, rules, chooser, recorder) {}
    Chooser chooser;
    NodeCredits recorder;
    Walker<Avoid::nodes, Chooser, NodeCredits> walker;
  };
  return [state = std::make_shared<State>(held, team, rules, chooser, credits)](
             std::span<const Stretch> walks) {
    state->walker.run(walks);
    state->recorder.deliver();
  };
}

}  // namespace

Walks node_walks(const HeldGraph& held, const Communicator& team, WalkRules rules,
                 const ByNearness* nearness, std::uint64_t* credits) {
  return nearness != nullptr ? walks_with(held, team, rules, *nearness, credits)
                             : walks_with(held, team, rules, Evenly(held.graph), credits);
}

}  // namespace betwixt
