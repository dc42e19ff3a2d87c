// The exact expectation of the walks, by listing them all. For small graphs.
#pragma once

#include <functional>
#include <memory>

#include "engine/measure.hpp"
#include "walks/walker.hpp"

namespace betwixt {

/// One unit for each source. Its one sum has, for each node, the probabilities of the walks of
/// every length up to κ that pass it after their start; or for each arc, the probability that a
/// walk uses it. Refuses a graph that has too many walks.
std::unique_ptr<Measure> enumerate_walks(Setting& setting, Avoid rule, std::uint32_t kappa,
                                         std::function<Scores(std::span<const double>)> to_scores);

}  // namespace betwixt
