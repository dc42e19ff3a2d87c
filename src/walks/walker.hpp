// The one walker behind node and edge κ-path.
//
// A step proposes a neighbour and tries again if that would repeat a node or an edge. Many walks
// are in flight, and each takes one stage of a step at a time, so that the memory that its next
// stage needs has arrived by then. A walk's draws depend only on the seed and its number, so it is
// the same on any rank, and can move to the rank that owns its next node.
#pragma once

#include <cstring>
#include <functional>
#include <vector>

#include "engine/held_graph.hpp"
#include "support/interruption.hpp"
#include "walks/amounts.hpp"
#include "walks/choosers.hpp"

namespace betwixt {

enum class Avoid { nodes, edges };

struct WalkRules {
  std::uint32_t kappa = 1;
  std::uint64_t seed = 1;
  bool random_length = false;    ///< uniform on 1 to κ
  bool start_by_degree = false;  ///< otherwise uniform
};

/// One worker's walker, with all that it needs. Does the walks of these numbers, and is collective
/// over the team.
using Walks = std::function<void(std::span<const Stretch>)>;

/// A Recorder hears expect(arc) for each proposal, step(walk, node, arc, head) for each step, where
/// the node and the arc are this rank's, and end(path, steps wanted) for each walk.
template <Avoid Rule, class Chooser, class Recorder>
class Walker {
 public:
  Walker(const HeldGraph& held, const Communicator& team, WalkRules rules, const Chooser& chooser,
         Recorder& recorder)
      : held_(held),
        team_(team),
        rules_(rules),
        chooser_(chooser),
        recorder_(recorder),
        offsets_(held.graph.offsets.data()),
        first_node_(held.first_node()),
        own_nodes_(held.own_nodes()),
        stride_((std::min<std::uint64_t>(rules.kappa,
                                         Rule == Avoid::nodes ? held.nodes() : held.edges()) /
                     8 +
                 1) *
                8),
        paths_(in_flight * stride_, no_node),
        mail_(team_.size()) {
    for (std::size_t i = 0; i < in_flight; ++i) walks_[i].path = paths_.data() + i * stride_;
  }

  /// Collective when the graph is partitioned.
  void run(std::span<const Stretch> walks) {
    to_start_ = walks;
    for (drain(); held_.partitioned; drain()) {
      team_.exchange(mail_);
      read_ = 0;
      if (!team_.any(!mail_.in.empty())) return;
    }
  }

 private:
  static constexpr std::size_t in_flight = 64;
  static constexpr std::uint32_t most_tries = 4;

  /// What a walk takes along to another rank, with its path.
  struct State {
    std::uint64_t number;
    std::uint32_t draws;
    std::uint32_t nodes;  ///< on its path; 0 while it is on its way to the owner of its first arc
    std::uint32_t wanted;
    std::uint32_t tries;
  };
  static constexpr std::size_t state_words = sizeof(State) / sizeof(Node);

  struct Walk : State {
    Node at;  ///< counted from this rank's first node
    bool flying;
    Node* path;
    List list;
    Arc proposal;
    std::uint64_t spare_bits;
  };

  /// The walks stand in a ring, and the three stages go round it a fixed distance apart.
  void drain() {
    std::size_t size = 0;
    while (size < in_flight && board(walks_[size])) walks_[size++].flying = true;
    const std::size_t to_proposal = Chooser::reads_list ? size / 3 : size / 2;
    const std::size_t to_list = Chooser::reads_list ? 2 * to_proposal : to_proposal;
    for (std::size_t i = 0; i < to_list; ++i) find_list(walks_[i]);
    for (std::size_t i = 0; i < to_proposal; ++i) propose(walks_[i]);
    const auto ahead = [&](std::size_t i) -> Walk& { return walks_[i < size ? i : i - size]; };
    for (std::size_t flying = size; flying > 0;) {
      for (std::size_t i = 0; i < size; ++i) {
        if (Walk& walk = ahead(i + to_list); walk.flying) find_list(walk);
        if (Walk& walk = ahead(i + to_proposal); walk.flying) propose(walk);
        if (Walk& walk = walks_[i]; walk.flying && !advance(walk) && !board(walk)) {
          walk.flying = false;
          --flying;
        }
      }
      allow_interruption(flying * stride_ / 8);
    }
  }

  void find_list(Walk& walk) const {
    walk.list = {offsets_[walk.at], static_cast<Node>(offsets_[walk.at + 1] - offsets_[walk.at])};
    chooser_.prefetch_list(walk.list);
  }

  RandomBits draw(State& walk) const {
    return random_bits(rules_.seed, Purpose::walks, walk.number, walk.draws++);
  }

  void propose(Walk& walk) {
    if (walk.list.degree == 0) return;
    const RandomBits bits = draw(walk);
    walk.proposal = chooser_.propose(walk.list, bits);
    walk.spare_bits = bits[1];
    recorder_.expect(walk.proposal);
  }

  /// Returns false when the walk has ended or left.
  bool advance(Walk& walk) {
    if (walk.list.degree == 0) return end(walk);
    Arc arc = walk.proposal;
    Node head = chooser_.head(arc, walk.spare_bits);
    if (is_barred(walk, head)) [[unlikely]] {
      if (walk.list.degree == 1) return end(walk);
      if (++walk.tries < most_tries) return true;
      const Node place = choose_among_free(walk);
      if (place == no_node) return end(walk);
      arc = walk.list.begin + place;
      head = held_.graph.heads[arc];
    }
    recorder_.step(walk.number, walk.at, arc, head);
    walk.tries = 0;
    return enter(walk, head);
  }

  bool enter(Walk& walk, Node v) {
    assert(walk.nodes < stride_);
    walk.path[walk.nodes++] = v;
    if (walk.nodes > walk.wanted) return end(walk);
    walk.at = v - first_node_;
    if (walk.at >= own_nodes_) return send(walk, held_.partition.owner(v));
    prefetch(offsets_ + walk.at);
    prefetch(offsets_ + walk.at + 1);
    return true;
  }

  bool end(const Walk& walk) {
    recorder_.end(std::span<const Node>(walk.path, walk.nodes), walk.wanted);
    return false;
  }

  bool send(const Walk& walk, std::size_t rank) {
    Buffer<Node>& out = mail_.out[rank];
    const auto words =
        std::bit_cast<std::array<Node, state_words>>(static_cast<const State&>(walk));
    out.append(words);
    out.append({walk.path, walk.nodes});
    return false;
  }

  /// Puts the next walk that has a step to take here in the place of `walk`.
  bool board(Walk& walk) {
    while (true) {
      std::fill_n(walk.path, std::exchange(walk.nodes, 0), no_node);
      if (read_ < mail_.in.size()) {
        std::memcpy(static_cast<State*>(&walk), &mail_.in[read_], sizeof(State));
        const Node* const path = mail_.in.data() + read_ + state_words;
        read_ += state_words + walk.nodes;
        if (walk.nodes > 0) {
          std::copy_n(path, --walk.nodes, walk.path);
          return enter(walk, path[walk.nodes]);
        }
      } else if (!starting_.empty()) {
        walk.number = starting_.first++;
      } else if (!to_start_.empty()) {
        starting_ = sends_starts_ ? to_start_[0].part(team_.rank(), team_.size()) : to_start_[0];
        to_start_ = to_start_.subspan(1);
        continue;
      } else {
        return false;
      }
      if (start(walk)) return true;
    }
  }

  bool start(Walk& walk) {
    walk.draws = walk.tries = 0;
    const RandomBits bits = draw(walk);
    walk.wanted = rules_.random_length
                      ? 1 + static_cast<std::uint32_t>(uniform_below(bits[1], rules_.kappa))
                      : rules_.kappa;
    if (!rules_.start_by_degree) {
      const auto v = static_cast<Node>(uniform_below(bits[0], held_.nodes()));
      return (sends_starts_ || v - first_node_ < own_nodes_) && enter(walk, v);
    }
    const Arc arc = uniform_below(bits[0], held_.partition.arcs());
    const Arc own = arc - held_.first_arc();
    if (own >= held_.own_arcs())
      return sends_starts_ && send(walk, held_.partition.owner_of_arc(arc));
    if (!held_.graph.directed) return enter(walk, held_.graph.heads[own]);
    const auto after = std::upper_bound(offsets_, offsets_ + own_nodes_, own) - offsets_;
    return enter(walk, first_node_ + static_cast<Node>(after - 1));
  }

  [[nodiscard]] bool is_barred(const Walk& walk, Node head) const {
    // Paths are padded, and a short one is searched whole: a loop of fixed length is predicted.
    using Four = Node __attribute__((vector_size(16), aligned(4), may_alias));
    const auto* const path = reinterpret_cast<const Four*>(walk.path);
    auto same = path[0] == head;
    for (std::size_t i = 0, end = stride_ <= 32 ? stride_ : walk.nodes; i < end; i += 8) {
      same |= (path[i / 4] == head) | (path[i / 4 + 1] == head);
    }
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(same);
    if ((halves[0] | halves[1]) == 0) return false;
    bool barred = Rule == Avoid::nodes;
    if (!barred) each_barred(walk, [&](Node v) { barred |= v == head; });
    return barred;
  }

  template <class Visitor>
  void each_barred(const Walk& walk, const Visitor& visit) const {
    const Node here = walk.path[walk.nodes - 1];
    for (std::uint32_t i = 0; i + 1 < walk.nodes; ++i) {
      if (Rule == Avoid::nodes || (walk.path[i + 1] == here && !held_.graph.directed))
        visit(walk.path[i]);
      if (Rule == Avoid::edges && walk.path[i] == here) visit(walk.path[i + 1]);
    }
  }

  /// An exact choice from the stretches between the barred places, or no_node if there are none.
  Node choose_among_free(Walk& walk) {
    const std::span<const Node> list = held_.graph.neighbours(walk.at);
    barred_.assign(1, walk.list.degree);
    each_barred(walk, [&](Node v) {
      const auto found = std::lower_bound(list.begin(), list.end(), v);
      if (found != list.end() && *found == v)
        barred_.push_back(static_cast<Node>(found - list.begin()));
    });
    if (barred_.size() > list.size()) return no_node;
    std::sort(barred_.begin(), barred_.end());
    double total = 0;
    Node from = 0;
    for (const Node to : barred_)
      total += chooser_.mass(walk.list, std::exchange(from, to + 1), to);
    double target = uniform_unit(draw(walk)[0]) * total;
    Node low = 0;
    Node high = 0;
    from = 0;
    for (const Node to : barred_) {
      if (from < to) {
        target -= chooser_.mass(walk.list, low, high);
        low = from;
        high = to;
        if (target < chooser_.mass(walk.list, low, high)) break;
      }
      from = to + 1;
    }
    while (high - low > 1) {
      const Node middle = low + (high - low) / 2;
      const double first_half = chooser_.mass(walk.list, low, middle);
      (target < first_half ? high : low) = middle;
      if (low == middle) target -= first_half;
    }
    return low;
  }

  const HeldGraph& held_;
  Communicator team_;
  WalkRules rules_;
  const Chooser& chooser_;
  Recorder& recorder_;
  const Arc* offsets_;
  Node first_node_;
  Node own_nodes_;
  std::size_t stride_;
  Buffer<Node> paths_;
  std::array<Walk, in_flight> walks_{};
  std::vector<Node> barred_;
  /// A walk may start anywhere. Where all ranks are neighbours, each draws some starts and sends
  /// them on. Otherwise each draws them all, and keeps its own.
  bool sends_starts_ = team_.all_are_neighbours();
  std::span<const Stretch> to_start_;
  Stretch starting_;
  Mail<Node> mail_;
  std::size_t read_ = 0;
};

}  // namespace betwixt
