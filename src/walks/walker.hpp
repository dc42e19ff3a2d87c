// The one walker behind node and edge κ-path.
//
// A step proposes a neighbour and tries again if that would repeat a node or an edge. Many walks
// are in flight, and all take one stage of a step before any takes the next, so that the memory
// that a stage needs has arrived by then. A stage has few branches: it sets aside the walks that
// need more. A walk's draws depend only on the seed and its number, so it is the same on any rank,
// and can move to the rank that owns its next node.
#pragma once

#include <cstring>
#include <functional>
#include <vector>

#include "engine/held_graph.hpp"
#include "support/interruption.hpp"
#include "walks/amounts.hpp"
#include "walks/choosers.hpp"
#include "walks/lists.hpp"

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
using Walks = std::function<void(std::span<const IndexRange>)>;

struct WalkStep {
  std::uint64_t walk;
  Node tail;
  Node head;
  Arc arc;     ///< among this rank's
  Node place;  ///< in the tail's list
};

/// A Recorder hears expect(arc) for each proposal, and end(path, steps wanted) for each walk. If it
/// `hears_steps`, it also hears step(WalkStep) for each.
template <Avoid Rule, class Chooser, class Recorder>
class Walker {
 public:
  Walker(const HeldGraph& held, const Communicator& team, WalkRules rules, Lists lists,
         const Chooser& chooser, Recorder& recorder)
      : held_(held),
        team_(team),
        rules_(rules),
        chooser_(chooser),
        recorder_(recorder),
        lists_(lists),
        first_node_(held.first_node()),
        own_nodes_(held.own_nodes()),
        stride_(stride_for(held, rules.kappa)),
        seats_(stride_ <= 1024 ? in_flight : in_flight / 2),
        paths_(seats_ * stride_, no_node),
        mail_(team_.size()) {
    for (Seat i = 0; i < seats_; ++i) path_[i] = paths_.data() + i * stride_;
  }

  /// Collective when the graph is partitioned.
  void run(std::span<const IndexRange> walks) {
    to_start_ = walks;
    for (drain(); held_.partitioned; drain()) {
      team_.exchange(mail_);
      read_ = 0;
      if (!team_.any(!mail_.in.empty())) return;
    }
  }

 private:
  static constexpr std::size_t in_flight = 128;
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

  /// A walk in flight has a seat, which is its place in each column. The first seats are taken.
  using Seat = std::size_t;
  template <class T>
  using Column = std::array<T, in_flight>;

  /// Room for the longest path and for a proposal beyond it, in whole vectors.
  static std::size_t stride_for(const HeldGraph& held, std::uint32_t kappa) {
    const std::uint64_t longest = Rule == Avoid::nodes ? held.nodes() : held.edges() + 1;
    return (std::min<std::uint64_t>(kappa, longest) / 8 + 1) * 8;
  }

  void drain() {
    while (true) {
      while (flying_ < seats_ && board(flying_)) ++flying_;
      if (flying_ == 0) return;
      allow_interruption(flying_ * stride_ / 8);
      draw();
      propose();
      if constexpr (Chooser::searches) search();
      // A short path is searched whole, by a loop of fixed length.
      switch (stride_) {
        case 8:
          check<8>();
          break;
        case 16:
          check<16>();
          break;
        case 24:
          check<24>();
          break;
        case 32:
          check<32>();
          break;
        default:
          check<0>();
      }
      if constexpr (Recorder::hears_steps) record_steps();
      advance();
    }
  }

  /// The draws are arithmetic alone, so they fill the wait for the lists.
  void draw() {
    const Lists lists = lists_;
    const std::uint64_t seed = rules_.seed;
    for (Seat i = 0, end = flying_; i < end; ++i) {
      lists.expect(at_[i]);
      bits_[i] = random_bits(seed, Purpose::walks, number_[i], draws_[i]++);
    }
  }

  void propose() {
    const Lists lists = lists_;
    for (Seat i = 0; i < flying_;) {
      const List list = lists.of(at_[i]);
      if (list.degree == 0) [[unlikely]] {
        end(i);
        bits_[i] = bits_[flying_ - 1];
        vacate(i);
        continue;
      }
      begin_[i] = list.begin;
      degree_[i] = list.degree;
      proposal_[i] = Chooser::propose(list, bits_[i]);
      chooser_.expect(proposal_[i++]);
    }
  }

  /// All searches go down a level at a time, so none waits for memory or guesses at its depth.
  void search() {
    const Chooser chooser = chooser_;
    Column<typename Chooser::Proposal*> open;
    std::size_t count = 0;
    for (auto& proposal : std::span(proposal_.data(), flying_)) {
      open[count] = &proposal;
      count += static_cast<std::size_t>(chooser.aim(proposal));
    }
    while (count > 0) {
      for (auto* const proposal : std::span(open.data(), std::exchange(count, 0))) {
        open[count] = proposal;
        count += static_cast<std::size_t>(chooser.narrow(*proposal));
      }
    }
  }

  /// Finds where each proposal leads, and whether that is barred. A `Stride` of 0 is any.
  template <std::size_t Stride>
  void check() {
    for (Seat i = 0, end = flying_; i < end; ++i) {
      const Node head = chooser_.head(proposal_[i]);
      recorder_.expect(proposal_[i].arc());
      head_[i] = head;
      free_[i] = is_barred(i, head, Stride == 0 ? nodes_[i] : Stride) ? 0 : 1;
      // A barred head is on the path already, so it does no harm beyond its end.
      assert(nodes_[i] < stride_);
      path_[i][nodes_[i]] = head;
    }
  }

  void record_steps() {
    Column<Seat> moving;
    std::size_t count = 0;
    for (Seat i = 0, end = flying_; i < end; ++i) {
      moving[count] = i;
      count += free_[i];
    }
    for (const Seat i : std::span(moving.data(), count)) record(i, head_[i], proposal_[i].arc());
  }

  void record(Seat i, Node head, Arc arc) {
    if constexpr (Recorder::hears_steps) {
      recorder_.step(
          {number_[i], first_node_ + at_[i], head, arc, static_cast<Node>(arc - begin_[i])});
    }
  }

  /// Takes the proposals that are free, by masks, since no branch could foresee which are.
  void advance() {
    const Node first_node = first_node_;
    const Node own_nodes = own_nodes_;
    // Bit k of a word stands for its seat k.
    static constexpr auto bit = [] {
      std::array<std::uint32_t, 32> bits{};
      for (std::size_t k = 0; k < bits.size(); ++k) bits[k] = 1U << k;
      return bits;
    }();
    // The last seats come first, so that vacate() moves no walk that is yet to be settled.
    for (Seat end = flying_, first = 0; end > 0; end = first) {
      first = (end - 1) / bit.size() * bit.size();
      std::uint32_t halted = 0;
      for (Seat i = first; i < end; ++i) {
        const std::uint32_t stays = free_[i] - 1;
        nodes_[i] += free_[i];
        tries_[i] = (tries_[i] + (degree_[i] == 1 ? most_tries : 1)) & stays;
        at_[i] = (at_[i] & stays) | ((head_[i] - first_node) & ~stays);
        halted |= bit[i - first] & (-static_cast<std::uint32_t>(nodes_[i] > wanted_[i]) |
                                    -static_cast<std::uint32_t>(tries_[i] >= most_tries - 1) |
                                    -static_cast<std::uint32_t>(at_[i] >= own_nodes));
      }
      while (halted != 0) {
        const auto k = static_cast<Seat>(std::bit_width(halted) - 1);
        halted ^= bit[k];
        if (!settle(first + k) && !board(first + k)) vacate(first + k);
      }
    }
  }

  /// For a walk that is at its end, at another rank's node, or short of tries. This and the next
  /// three return false when the walk has ended or left.
  bool settle(Seat i) {
    if (tries_[i] == 0)
      return nodes_[i] > wanted_[i] ? end(i) : send(i, held_.partition.owner(head_[i]));
    if (degree_[i] == 1) return end(i);
    if (tries_[i] < most_tries) {
      // The last try is likely to fail too.
      prefetch(held_.graph.heads.data() + begin_[i]);
      prefetch(held_.graph.heads.data() + begin_[i] + degree_[i] - 1);
      chooser_.prefetch_masses(list(i));
      return true;
    }
    const Node place = choose_among_free(i);
    if (place == no_node) return end(i);
    const Node head = held_.graph.heads[begin_[i] + place];
    record(i, head, begin_[i] + place);
    tries_[i] = 0;
    return enter(i, head);
  }

  bool enter(Seat i, Node v) {
    assert(nodes_[i] < stride_);
    path_[i][nodes_[i]++] = v;
    if (nodes_[i] > wanted_[i]) return end(i);
    at_[i] = v - first_node_;
    if (at_[i] >= own_nodes_) return send(i, held_.partition.owner(v));
    return true;
  }

  bool end(Seat i) {
    recorder_.end(std::span<const Node>(path_[i], nodes_[i]), wanted_[i]);
    return false;
  }

  bool send(Seat i, std::size_t rank) {
    Buffer<Node>& out = mail_.out[rank];
    out.append(std::bit_cast<std::array<Node, state_words>>(state(i)));
    out.append({path_[i], nodes_[i]});
    return false;
  }

  [[nodiscard]] List list(Seat i) const { return {begin_[i], degree_[i]}; }
  [[nodiscard]] State state(Seat i) const {
    return {number_[i], draws_[i], nodes_[i], wanted_[i], tries_[i]};
  }
  void set_state(Seat i, const State& state) {
    number_[i] = state.number;
    draws_[i] = state.draws;
    nodes_[i] = state.nodes;
    wanted_[i] = state.wanted;
    tries_[i] = state.tries;
  }

  void clear_path(Seat i) {
    // Most paths are short, and a call to memset() would take longer than they do.
    const std::size_t used = std::min<std::size_t>(nodes_[i] + std::size_t{1}, stride_);
    std::fill_n(path_[i], 8, no_node);
    if (used > 8) std::fill_n(path_[i] + 8, used - 8, no_node);
    nodes_[i] = 0;
  }

  /// Moves the last walk to a seat that has come free.
  void vacate(Seat i) {
    const Seat last = --flying_;
    clear_path(i);
    set_state(i, state(last));
    nodes_[last] = 0;
    at_[i] = at_[last];
    std::swap(path_[i], path_[last]);
  }

  /// Gives a free seat to the next walk that has a step to take here.
  bool board(Seat i) {
    while (true) {
      clear_path(i);
      if (read_ < mail_.in.size()) {
        State state{};
        std::memcpy(&state, &mail_.in[read_], sizeof(State));
        set_state(i, state);
        const Node* const path = mail_.in.data() + read_ + state_words;
        read_ += state_words + state.nodes;
        if (state.nodes > 0) {
          std::copy_n(path, --nodes_[i], path_[i]);
          return enter(i, path[nodes_[i]]);
        }
      } else if (!starting_.empty()) {
        number_[i] = starting_.first++;
      } else if (!to_start_.empty()) {
        starting_ = sends_starts_ ? to_start_[0].part(team_.rank(), team_.size()) : to_start_[0];
        to_start_ = to_start_.subspan(1);
        continue;
      } else {
        return false;
      }
      if (start(i)) return true;
    }
  }

  bool start(Seat i) {
    const RandomBits bits = random_bits(rules_.seed, Purpose::walks, number_[i], 0);
    draws_[i] = 1;
    tries_[i] = 0;
    wanted_[i] = rules_.random_length
                     ? 1 + static_cast<std::uint32_t>(uniform_below(bits[1], rules_.kappa))
                     : rules_.kappa;
    if (!rules_.start_by_degree) {
      const auto v = static_cast<Node>(uniform_below(bits[0], held_.nodes()));
      return (sends_starts_ || v - first_node_ < own_nodes_) && enter(i, v);
    }
    if (undirected_ && !held_.partitioned) {
      // A walk that is soon to start would otherwise wait for its arc.
      const RandomBits later = random_bits(rules_.seed, Purpose::walks, number_[i] + 4, 0);
      prefetch(held_.graph.heads.data() + uniform_below(later[0], held_.graph.arcs()));
    }
    const Arc arc = uniform_below(bits[0], held_.partition.arcs());
    const Arc own = arc - held_.first_arc();
    if (own >= held_.own_arcs()) return sends_starts_ && send(i, held_.partition.owner_of_arc(arc));
    if (undirected_) return enter(i, held_.graph.heads[own]);
    const Arc* const offsets = held_.graph.offsets.data();
    const auto after = std::upper_bound(offsets, offsets + own_nodes_, own) - offsets;
    return enter(i, first_node_ + static_cast<Node>(after - 1));
  }

  /// Looks at the first `count` places of the path, and on to the end of a vector: it is padded.
  [[gnu::always_inline]] [[nodiscard]] bool is_barred(Seat i, Node head, std::size_t count) const {
    using Four = Node __attribute__((vector_size(16), may_alias));
    const auto* const path = reinterpret_cast<const Four*>(path_[i]);
    auto same = Four(path[0] == head) | Four(path[1] == head);
    for (std::size_t k = 2; 4 * k < count; k += 2)
      same |= Four(path[k] == head) | Four(path[k + 1] == head);
    using Two = std::uint64_t __attribute__((vector_size(16)));
    const bool on_path = Two(same | __builtin_shufflevector(same, same, 2, 3, 0, 1))[0] != 0;
    if (Rule == Avoid::nodes) return on_path;
    // Mostly that is the way back, which takes no search to tell.
    bool barred = path_[i][std::max(nodes_[i], 2U) - 2] == head;
    barred &= undirected_;
    if (on_path != barred) [[unlikely]]
      each_barred(i, [&](Node v) { barred |= v == head; });
    return barred;
  }

  template <class Visitor>
  void each_barred(Seat i, const Visitor& visit) const {
    const std::span<const Node> path(path_[i], nodes_[i]);
    const Node here = path.back();
    for (std::size_t k = 0; k + 1 < path.size(); ++k) {
      if (Rule == Avoid::nodes || (path[k + 1] == here && undirected_)) visit(path[k]);
      if (Rule == Avoid::edges && path[k] == here) visit(path[k + 1]);
    }
  }

  /// Lists the barred places in order, and then the degree.
  void find_barred(Seat i) {
    const std::span<const Node> heads = held_.graph.heads.subspan(begin_[i], degree_[i]);
    if (Rule == Avoid::nodes && heads.size() <= 32) {
      barred_.resize(heads.size() + 1);
      std::size_t count = 0;
      for (Node place = 0; place < heads.size(); ++place) {
        barred_[count] = place;
        count += static_cast<std::size_t>(is_barred(i, heads[place], nodes_[i]));
      }
      barred_.resize(count);
    } else {
      barred_.clear();
      each_barred(i, [&](Node v) {
        const auto found = std::lower_bound(heads.begin(), heads.end(), v);
        if (found != heads.end() && *found == v)
          barred_.push_back(static_cast<Node>(found - heads.begin()));
      });
      std::sort(barred_.begin(), barred_.end());
    }
    barred_.push_back(degree_[i]);
  }

  /// An exact choice from the ranges between the barred places, or no_node if there are none.
  [[gnu::noinline]] Node choose_among_free(Seat i) {
    find_barred(i);
    if (barred_.size() > degree_[i]) return no_node;
    double total = 0;
    Node from = 0;
    for (const Node to : barred_) total += chooser_.mass(list(i), std::exchange(from, to + 1), to);
    double target =
        uniform_unit(random_bits(rules_.seed, Purpose::walks, number_[i], draws_[i]++)[0]) * total;
    Node low = 0;
    Node high = 0;
    from = 0;
    for (const Node to : barred_) {
      if (from < to) {
        target -= chooser_.mass(list(i), low, high);
        low = from;
        high = to;
        if (target < chooser_.mass(list(i), low, high)) break;
      }
      from = to + 1;
    }
    while (high - low > 1) {
      const Node middle = low + (high - low) / 2;
      const double first_half = chooser_.mass(list(i), low, middle);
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
  Lists lists_;
  Node first_node_;
  Node own_nodes_;
  std::size_t stride_;
  std::size_t seats_;  ///< fewer for paths so long that their memory matters
  Buffer<Node> paths_;
  std::size_t flying_ = 0;
  // The fields of State.
  Column<std::uint64_t> number_{};
  Column<std::uint32_t> draws_{};
  Column<std::uint32_t> nodes_{};
  Column<std::uint32_t> wanted_{};
  Column<std::uint32_t> tries_{};
  Column<Node*> path_{};
  Column<Node> at_{};  ///< counted from this rank's first node
  // What the stages of a step hand on.
  Column<RandomBits> bits_{};
  Column<Arc> begin_{};
  Column<Node> degree_{};
  Column<typename Chooser::Proposal> proposal_{};
  Column<Node> head_{};
  Column<std::uint32_t> free_{};  ///< 1 if the proposal is free, and so taken; otherwise 0
  bool undirected_ = !held_.graph.directed;
  Buffer<Node> barred_;
  /// A walk may start anywhere. Where all ranks are neighbours, each draws some starts and sends
  /// them on. Otherwise each draws them all, and keeps its own.
  bool sends_starts_ = team_.all_are_neighbours();
  std::span<const IndexRange> to_start_;
  IndexRange starting_;
  Mail<Node> mail_;
  std::size_t read_ = 0;
};

}  // namespace betwixt
