// A rank's part of a partitioned graph, with ghosts for the neighbours that other ranks own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "engine/held_graph.hpp"

namespace betwixt {

/// The local graph has this rank's nodes, their neighbours, and every arc with an end on this rank,
/// numbered in the order of the whole graph. So a rank can compute the values of its own nodes,
/// provided that the owners of its ghosts send it theirs.
class Halo {
 public:
  /// Collective. With `reverse`, the local graph has every arc turned round.
  Halo(const HeldGraph& held, bool reverse);
  /// A copy for another worker: it shares the tables, and has its own message buffers.
  Halo(const Halo& other, const Communicator& team);

  [[nodiscard]] const Communicator& team() const { return team_; }
  [[nodiscard]] const Graph& graph() const { return graph_; }
  /// The owned nodes are consecutive in the local graph.
  [[nodiscard]] Node first_owned() const { return first_owned_; }
  [[nodiscard]] bool owns(Node local) const { return local - first_owned_ < owned_; }
  /// Whether this rank owns the node and another has a ghost of it.
  [[nodiscard]] bool exports(Node local) const {
    return owns(local) && starts_[local - first_owned_] != starts_[local - first_owned_ + 1];
  }

  /// Queues a message to every ghost of an exported node. write(room) writes up to `most` words
  /// straight into the send buffer, and returns how many it wrote.
  template <class Writer>
  void post(Node local, std::size_t most, const Writer& write) {
    for (Arc i = starts_[local - first_owned_]; i < starts_[local - first_owned_ + 1]; ++i) {
      const Ghost ghost = ghosts_[i];
      Buffer<std::uint64_t>& out = mail_.out[ghost.rank];
      const std::size_t start = out.size();
      out.resize(start + 1 + most);
      const std::size_t count = write(&out[start + 1]);
      out[start] = count << 32U | ghost.node;
      out.resize(start + 1 + count);
    }
  }
  void post(Node local, std::span<const std::uint64_t> words) {
    post(local, words.size(), [&](std::uint64_t* room) {
      std::copy(words.begin(), words.end(), room);
      return words.size();
    });
  }

  /// Collective. Calls receive(ghost, words) for all that was posted to this rank.
  template <class Receiver>
  void deliver(const Receiver& receive) {
    team_.exchange(mail_);
    for (const std::uint64_t* at = mail_.in.begin(); at != mail_.in.end();) {
      const std::size_t count = *at >> 32U;
      receive(static_cast<Node>(*at), std::span(at + 1, count));
      at += count + 1;
    }
  }

 private:
  struct Ghost {
    std::uint32_t rank;
    Node node;  ///< its number in the local graph of `rank`
  };

  void find_ghosts(const HeldGraph& held, std::span<const Node> foreign);

  Communicator team_;
  Graph graph_;
  Node first_owned_ = 0;
  Node owned_ = 0;
  Array<Arc> starts_;  ///< where each owned node's entries in ghosts_ begin
  Array<Ghost> ghosts_;
  Mail<std::uint64_t> mail_;
};

/// Whether `value` is true on any rank of the halo's team; without a halo, just `value`.
inline bool on_any_rank(const Halo* halo, bool value) {
  return halo == nullptr ? value : halo->team().any(value);
}

}  // namespace betwixt
