// From the options that weigh pairs to what a sweep takes: weights of nodes, sets of sources and
// targets, trips, and a decay. They all multiply.
//
// `normalize` divides by the weight of the pairs of two nodes, less those that end at the node that
// is scored. Like a cutoff, the sets and the decay leave that divisor as it is.
#pragma once

#include "betwixt/options.hpp"
#include "measures/plan.hpp"

namespace betwixt {

/// Refuses weights for both ends beside weights for one.
template <class Options>
void check_weights(const Options& options) {
  if (!options.node_weights || !(options.source_weights || options.target_weights)) return;
  refuse("`node_weights` weighs both ends of a path, so it cannot be used with `{}`",
         options.source_weights ? "source_weights" : "target_weights");
}

/// Refuses anything but exp:D and power:B.
Decay parse_decay(std::string_view text);
std::string show_decay(Decay decay);

/// Whether sources and targets may change places, where there are fewer targets. A directed graph
/// is then searched in reverse.
enum class Ends : std::uint8_t { fixed, interchangeable };

/// Collective. The work for the exact scores. The tables among the options are on the root.
Work weigh_pairs(const v2::BetweennessOptions& options, Ends ends, const HeldGraph& held,
                 const Context& context);

}  // namespace betwixt
