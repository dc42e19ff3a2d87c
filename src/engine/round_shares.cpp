#include "engine/round_shares.hpp"

#include <numeric>
#include <utility>

namespace betwixt {

RoundShares::RoundShares(Communicator peers, Communicator team)
    : peers_(std::move(peers)), team_(std::move(team)), bounds_(peers_.size() + 1) {
  set_weights(std::vector<std::uint64_t>(peers_.size(), full));
}

void RoundShares::set_weights(const std::vector<std::uint64_t>& weights) {
  std::partial_sum(weights.begin(), weights.end(), bounds_.begin() + 1);
}

IndexRange RoundShares::begin(IndexRange all) {
  // Rounded up, so that the first peer always has work.
  const auto bound = [&](std::size_t peer) {
    return all.first + all.end - all.part(bounds_.back() - bounds_[peer], bounds_.back()).first;
  };
  const IndexRange own{bound(peers_.rank()), bound(peers_.rank() + 1)};
  begun_ = own.size();
  since_begin_ = Stopwatch();
  return own;
}

void RoundShares::finish() {
  if (begun_ == 0) return;
  items_ += static_cast<double>(std::exchange(begun_, 0));
  seconds_ += since_begin_.seconds();
}

void RoundShares::update(const Communicator& world, Speeds& speeds) {
  const std::size_t peers = peers_.size();
  std::vector<double> done(2 * peers);
  if (team_.root()) {
    done[2 * peers_.rank()] = items_;
    done[2 * peers_.rank() + 1] = seconds_;
  }
  items_ = seconds_ = 0;
  world.add_up_on_root<double>(done);
  std::vector<std::uint64_t> weights(peers, full);
  if (world.root()) {
    double longest = 0;
    for (std::size_t peer = 0; peer < peers; ++peer)
      longest = std::max(longest, done[2 * peer + 1]);
    // As if all had worked equally long, so that the fast ones are known as soon as the slow.
    for (std::size_t peer = 0; peer < peers; ++peer) {
      if (done[2 * peer] > 0)
        speeds.report(peer, done[2 * peer] * longest / done[2 * peer + 1], longest);
    }
    speeds.update_median();
    for (std::size_t peer = 0; peer < peers; ++peer) {
      if (speeds.is_slow(peer))
        weights[peer] =
            std::max<std::uint64_t>(static_cast<std::uint64_t>(full * speeds.relative(peer)), 1);
    }
  }
  world.broadcast_all<std::uint64_t>(weights);
  set_weights(weights);
}

void RoundShares::set_by_trial(const Communicator& world) {
  begin({0, peers_.size()});
  const volatile double start = 1;
  double value = start;
  for (int step = 0; step < 60'000'000; ++step) value = 1 + 1 / value;
  [[maybe_unused]] const volatile double kept = value;
  finish();
  Speeds in_trial(peers_.size());
  update(world, in_trial);
}

}  // namespace betwixt
