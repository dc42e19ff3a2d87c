// Removes the node or edge of highest betweenness, recomputes the scores that may have changed, and
// repeats. A unit is one removal. A round is one computation and the batch of removals after it.
//
// The sums hold the step at which each item was removed, and its score at that step. The scores of
// the remaining items are not saved: a resumed run recomputes them from the residual graph.
#pragma once

#include "measures/definition.hpp"
#include "measures/removal/tournament_tree.hpp"

namespace betwixt {

struct RemovalRules {
  Removing kind = Removing::nodes;
  std::uint64_t batch = 1;
  /// A component with more nodes than `pivots` is estimated from that many pivots.
  std::uint64_t pivots = UINT64_MAX;
  std::uint64_t seed = 1;
};

/// The Work for a loop that removes at most `removals` items.
Work removal_work(std::uint64_t removals);

class RemovalLoop : public Measure {
 public:
  MemoryNeeds build_tables() final;
  [[nodiscard]] Round rounds(const RoundContext& round_context) const final;
  [[nodiscard]] Scores scores(double fraction) const final;
  [[nodiscard]] double cancelled_progress() const final { return cancelled_progress_; }
  [[nodiscard]] double costly_units() const override;

 protected:
  /// Collective.
  RemovalLoop(const RemovalRules& rules, const Setup& setup);

  /// Sets the note that a dry run prints. `remedies` names the options that shorten the run.
  void explain_prediction(const std::string& remedies);

  /// Checked before each computation, so a batch may overshoot the removal that made it true.
  [[nodiscard]] virtual bool has_gone_far_enough(const ResidualGraph& remains) const = 0;
  /// Checked after each computation, on the root.
  [[nodiscard]] virtual bool has_nothing_to_remove(const ResidualGraph& /*remains*/,
                                                   const TournamentTree& board) const {
    return board.empty();
  }
  /// Adds the findings, and columns for the whole graph, given the items in `order` of removal.
  /// Returns how many of the removals the result keeps. `complete` is false for an unfinished run.
  virtual std::size_t conclude(std::span<const Item> order, bool complete, Scores& found) const = 0;

  EdgeTable table_;

 private:
  class Progression;
  enum Kind : std::size_t { step, score };
  /// Problems that lead to a warning if any computation had them.
  enum Doubt : std::size_t { blurred_ties, too_few_pivots, doubts };

  void add_warnings(Scores& found) const;
  void keep_own_rows(Scores& found) const;

  RemovalRules rules_;
  mutable double cancelled_progress_ = 0;
  const HeldGraph& held_;
  const Context& context_;
};

}  // namespace betwixt
