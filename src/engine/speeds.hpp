// How fast the workers of each peer are, as the root knows it. See HeldGraph for peers.
//
// Pieces differ in cost, and a slow worker may take long to finish its first. So the measure of
// progress is how often a worker's kernel has asked whether to stop, which it does at about even
// steps of work. See support/interruption.hpp. In rounds, it is the number of items.
#pragma once

#include <cstddef>
#include <vector>

namespace betwixt {

class Speeds {
 public:
  explicit Speeds(std::size_t peers) : peers_(peers) {}

  /// One of the peer's workers has made so much `progress` in so many `seconds`.
  void report(std::size_t peer, double progress, double seconds);
  /// Call it after some reports. It takes time in proportion to the number of peers.
  void update_median();

  /// As a share of the median speed, and at most 1. It is 1 while too little is known.
  [[nodiscard]] double relative(std::size_t peer) const;
  /// So slow that the others should not wait for it.
  [[nodiscard]] bool is_slow(std::size_t peer) const { return relative(peer) < 0.4; }
  [[nodiscard]] double seconds_observed(std::size_t peer) const { return peers_[peer].observed; }

 private:
  /// `progress` and `seconds` are sums in which older reports count ever less.
  struct Peer {
    double progress = 0;
    double seconds = 0;
    double observed = 0;

    [[nodiscard]] bool is_known() const { return observed >= 1; }
    [[nodiscard]] double speed() const { return progress / seconds; }
  };

  std::vector<Peer> peers_;
  double median_ = 0;
};

}  // namespace betwixt
