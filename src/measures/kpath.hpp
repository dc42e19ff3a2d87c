// The random-walk centralities. Counts are integers, so a seed gives the same bits on any ranks.
#pragma once

#include <memory>

#include "engine/held_graph.hpp"
#include "engine/measure.hpp"

namespace betwixt {

constexpr std::uint64_t max_kappa = 1'000'000;

struct KpathOptions {
  std::uint32_t kappa = 1;
  std::uint64_t walks = 1;
  bool paper = false;  ///< the paper's estimator: a random length, and no credit when stuck early
  bool exact = false;
  std::uint64_t seed = 1;
};

/// For each node, the sum over the other nodes s and the lengths up to κ of the probability that a
/// simple random walk of that length from s passes it.
std::unique_ptr<Measure> kpath(Setting& setting, const KpathOptions& options);

/// The bound that the error of every node keeps to, with probability 1 − 1/n².
double kpath_error_bound(Node nodes, std::uint32_t kappa, std::uint64_t walks);

struct EdgeKpathOptions {
  bool weighted_by_use = false;  ///< WERW; otherwise ERW
  std::uint32_t kappa = 20;
  std::uint64_t walks = 1;
  double beta = 1;
  double epoch_growth = 0.02;
  std::uint64_t repeats = 1;
  bool exact = false;
  std::uint64_t seed = 1;
};

/// For each edge, 1/m + β × the times that walks of up to κ steps, which repeat no edge, used it.
std::unique_ptr<Measure> edge_kpath(Setting& setting, const EdgeKpathOptions& options);

}  // namespace betwixt
