// How betweenness grows with the path length in a shells result, and whether its ranking has
// settled. All values include end points. Ercsey-Ravasz and Toroczkai (2010).
#pragma once

#include "analysis/ranking.hpp"
#include "engine/result.hpp"

namespace betwixt {

/// The mean shell sizes, carried on until they hold all that a node can reach.
struct Extension {
  std::string law;               ///< "exponential" or "power law"
  std::uint64_t last_shell = 0;  ///< L*
  double mean_betweenness = 0;   ///< of an undirected graph with such shells
};

/// `sizes` are for lengths 1, 2, ... With `complete` there are no more.
Extension extend_shells(Series sizes, double mean_reach, bool complete);

struct Scaling {
  std::vector<Attributes> shells;  ///< the figures of each length
  Attributes summary;
  std::string verdict;
  std::vector<double> predicted;  ///< for each node

  [[nodiscard]] std::string prediction_in_words() const;
  /// The prediction from the shells that were `analysed`, with the summary as its findings.
  [[nodiscard]] Result as_result(const Result& analysed) const;
};

/// What is known at one length, for figures.
struct ShellView {
  const Attributes& figures;
  Series standardized;  ///< (ln B − μ)/σ of the nodes with B > 0, ascending
  std::span<const std::size_t> ranking;
};

/// For a run of `shells` with these parameters: why it cannot be analysed, or nothing.
std::string why_no_scaling(const Attributes& parameters);

/// Gives nothing where the graph is not at hand.
using Estimating = std::function<std::optional<FullEstimate>()>;

/// Refuses any result but a finished one of `shells`, and that of a directed graph without end
/// points. It asks for an estimate unless the shells are complete, and without one it never calls L
/// large enough.
Scaling analyze_scaling(const Result& shells, const Estimating& estimate,
                        const std::function<void(const ShellView&)>& watch = {});

}  // namespace betwixt
