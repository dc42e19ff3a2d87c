// Divides the items of a round among the peers. A slow peer gets a share that suits its speed.
#pragma once

#include <vector>

#include "engine/communicator.hpp"
#include "engine/speeds.hpp"
#include "engine/units.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {

/// For the main thread.
class RoundShares {
 public:
  /// As in HeldGraph.
  RoundShares(Communicator peers, Communicator team);

  [[nodiscard]] const Communicator& peers() const { return peers_; }
  [[nodiscard]] bool has_teams() const { return team_.size() > 1; }

  /// How many items a round has, if a peer of the usual speed takes `each`. None then gets more.
  [[nodiscard]] std::uint64_t total_for(std::uint64_t each) const {
    return each * bounds_.back() / full;
  }
  /// This peer's part of `all`. Call finish() once it is done, before waiting for other peers.
  IndexRange begin(IndexRange all);
  void finish();

  /// Collective over `world`. Tells the root's `speeds` what was done, and takes new shares.
  void update(const Communicator& world, Speeds& speeds);
  /// Collective over `world`, before any round. Takes the shares from a trial in which all peers do
  /// the same arithmetic, for about a third of a second.
  void set_by_trial(const Communicator& world);

 private:
  /// The weight of a peer that is not slow.
  static constexpr std::uint64_t full = 64;

  void set_weights(const std::vector<std::uint64_t>& weights);

  Communicator peers_;
  Communicator team_;
  std::vector<std::uint64_t> bounds_;  ///< the prefix sums of the weights
  std::uint64_t begun_ = 0;
  Stopwatch since_begin_;
  /// Since the last update.
  double items_ = 0;
  double seconds_ = 0;
};

}  // namespace betwixt
