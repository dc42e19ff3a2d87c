// Turns the options that weigh pairs into the input of a sweep. A pair's weight is the product of
// its node weights, its trips and the decay, and is 0 outside the sets of sources and targets.
//
// `normalize` divides by the total weight of all pairs, except those that end at the scored node.
// The cutoff, the sets and the decay do not change this divisor.
#pragma once

#include "betwixt/options.hpp"
#include "measures/plan.hpp"

namespace betwixt {

/// Refuses `node_weights` together with `source_weights` or `target_weights`.
template <class Options>
void check_weights(const Options& options) {
  if (!options.node_weights || !(options.source_weights || options.target_weights)) return;
  refuse("`node_weights` weighs both ends of a path, so it cannot be used with `{}`",
         options.source_weights ? "source_weights" : "target_weights");
}

/// Refuses anything but exp:D and power:B.
Decay parse_decay(std::string_view text);
/// Refuses anything but exp:D.
Decay parse_exponential_decay(std::string_view text);
std::string show_decay(Decay decay);

/// Tells the user if radii or a decay are given for a graph without lengths.
void note_hops(bool weighted, bool radii, bool decay, const Notes& notes);

/// Refuses the `largest` weight, which is called `what`, if its scores might not fit a double.
void require_moderate(double largest, std::string_view what);

/// For Work::sources, where those of weight 0 are searched too.
std::function<NodeSet()> every_node(const HeldGraph& held);

/// Whether sources and targets may be swapped if there are fewer targets. A directed graph is then
/// searched in reverse.
enum class Ends : std::uint8_t { fixed, interchangeable };

/// Collective. The Work for the exact scores. Only the root has the options' tables.
Work weigh_pairs(const v2::BetweennessOptions& options, Ends ends, const HeldGraph& held,
                 const Context& context);

}  // namespace betwixt
