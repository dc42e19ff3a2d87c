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
        mail_(team.size()) {}

  void expect(Arc /*arc*/) const {}
  void step(std::uint64_t /*walk*/, Node /*node*/, Arc /*arc*/, Node head) const {
    if (head - first_ < own_) prefetch(credits_ + (head - first_));
  }
  /// A walk is also each of its prefixes, so a node is on as many walks as there are nodes from it
  /// on.
  void end(std::span<const Node> path, std::uint32_t wanted) {
    if (paper_ && path.size() <= wanted) return;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const auto credit = static_cast<std::uint32_t>(paper_ ? 1 : path.size() - i);
      if (path[i] - first_ < own_) {
        credits_[path[i] - first_] += credit;
      } else {
        mail_.out[held_.partition.owner(path[i])].push_back({path[i], credit});
      }
    }
  }

  void deliver() {
    team_.exchange(mail_);
    for (const auto [node, credit] : mail_.in) credits_[node - first_] += credit;
  }

 private:
  struct Credit {
    Node node;
    std::uint32_t credit;
  };

  const HeldGraph& held_;
  Communicator team_;
  bool paper_;
  Node first_;
  Node own_;
  std::uint64_t* credits_;
  Mail<Credit> mail_;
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
  return [state = std::make_shared<State>(held, team, rules, chooser, credits)](std::uint64_t first,
                                                                                std::uint64_t end) {
    state->walker.run(first, end);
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
