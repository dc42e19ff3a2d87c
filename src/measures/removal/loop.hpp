// Removes the node or edge of highest betweenness, computes the scores again where they can have
// changed, and repeats. A unit is one removal, and a round one computation with its batch.
//
// The sums are each item's step and its score then. The scores of the others are not saved: they
// follow from what is left of the graph, and a resumed run computes them again.
#pragma once

#include "measures/definition.hpp"
#include "measures/removal/tournament_tree.hpp"

namespace betwixt {

struct RemovalRules {
  Removing kind = Removing::nodes;
  std::uint64_t batch = 1;
  /// A component of more nodes than this is estimated, from so many pivots.
  std::uint64_t pivots = UINT64_MAX;
  std::uint64_t seed = 1;
};

/// For a loop that removes at most so many items.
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

  /// For a dry run. `remedies` are the options that shorten the run.
  void explain_prediction(const std::string& remedies);

  /// Asked before a computation, so a batch may go past the removal that made it true.
  [[nodiscard]] virtual bool has_gone_far_enough(const ResidualGraph& remains) const = 0;
  /// Asked after it, on the root.
  [[nodiscard]] virtual bool has_nothing_to_remove(const ResidualGraph& /*remains*/,
                                                   const TournamentTree& board) const {
    return board.empty();
  }
  /// Adds the findings, with whole columns, from the items in the order of their removal. Returns
  /// how many of those count. An unfinished run is not `complete`.
  virtual std::size_t conclude(std::span<const Item> order, bool complete, Scores& found) const = 0;

  EdgeTable table_;

 private:
  class Progression;
  enum Kind : std::size_t { step, score };
  /// Whether any computation has met these.
  enum Doubt : std::size_t { blurred_ties, too_few_pivots, doubts };

  void add_warnings(Scores& found) const;
  void keep_own_rows(Scores& found) const;

  RemovalRules rules_;
  mutable double cancelled_progress_ = 0;
  const HeldGraph& held_;
  const Context& context_;
};

}  // namespace betwixt
