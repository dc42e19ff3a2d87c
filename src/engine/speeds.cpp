#include "engine/speeds.hpp"

#include <algorithm>
#include <cmath>

namespace betwixt {

void Speeds::report(std::size_t peer, double progress, double seconds) {
  Peer& own = peers_[peer];
  own.observed += seconds;
  // A long run may have long pieces, whose phases differ in speed. So it remembers more.
  const double kept = std::exp(-seconds / std::clamp(own.observed / 4, 5.0, 300.0));
  own.progress = kept * own.progress + progress;
  own.seconds = kept * own.seconds + seconds;
}

void Speeds::update_median() {
  std::vector<double> known;
  for (const Peer& other : peers_) {
    if (other.is_known()) known.push_back(other.speed());
  }
  const auto middle = known.begin() + std::ssize(known) / 2;
  std::ranges::nth_element(known, middle);
  if (!known.empty()) median_ = *middle;
}

double Speeds::relative(std::size_t peer) const {
  if (!peers_[peer].is_known() || median_ == 0) return 1;
  return std::clamp(peers_[peer].speed() / median_, 1e-3, 1.0);
}

}  // namespace betwixt
