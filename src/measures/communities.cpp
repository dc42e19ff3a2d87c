#include "measures/communities.hpp"

#include <cmath>

#include "measures/removal/loop.hpp"
#include "measures/removal/splits.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// If several splits tie up to rounding, returns the first.
const Split& of_highest_modularity(std::span<const Split> splits) {
  const double highest = std::ranges::max(splits, {}, &Split::modularity).modularity;
  return *std::ranges::find_if(
      splits, [&](const Split& split) { return split.modularity >= highest - 1e-12; });
}

class Communities final : public RemovalLoop {
 public:
  Communities(const CommunitiesOptions& options, const Setup& setup)
      : RemovalLoop({Removing::edges, options.batch}, setup),
        wanted_(options.count.value_or(UINT64_MAX)),
        strengths_(options.strengths) {
    explain_prediction(worded("stop at a `count` of communities, or remove a `batch` at a time"));
  }

  /// Reaching `count` takes at least one removal for each community that is still missing.
  [[nodiscard]] double costly_units() const override {
    const Node at_start = summarize_components(table_.skeleton()).count;
    return std::min(RemovalLoop::costly_units(), static_cast<double>(left_of(wanted_, at_start)));
  }

 private:
  [[nodiscard]] bool has_gone_far_enough(const ResidualGraph& remains) const override {
    return remains.component_count() >= wanted_;
  }

  std::size_t conclude(std::span<const Item> order, bool complete, Scores& found) const override {
    std::vector<Split> splits = find_splits(table_, order, strengths_);
    const auto enough = std::ranges::find_if(
        splits, [&](const Split& split) { return split.components >= wanted_; });
    const bool by_count = enough != splits.end();
    if (by_count) splits.erase(enough + 1, splits.end());
    const Split& kept = wanted_ != UINT64_MAX ? splits.back() : of_highest_modularity(splits);

    found.nodes.push_back(
        {std::string(community), number_components(table_, order.first(kept.removals)), true});
    found.findings.set("communities", kept.components);
    found.findings.set("modularity", kept.modularity);
    found.findings.set("split_step", kept.removals);
    found.findings.set(
        "verdict", fmt::format("{} with modularity {:.4f}, after removing {} of {}{}",
                               kept.components == 1 ? "1 community"
                                                    : with_commas(kept.components) + " communities",
                               std::abs(kept.modularity) < 5e-5 ? 0 : kept.modularity,
                               with_commas(kept.removals), counted(table_.ends.size(), "edge"),
                               wanted_ != UINT64_MAX ? ""
                               : complete            ? "; no other split on the way has more"
                                                     : "; the best split so far"));
    if (kept.components > wanted_) {
      found.warnings.push_back(
          worded("the graph has {} to begin with, which is more than the `count` of {}",
                 counted(kept.components, "component"), with_commas(wanted_)));
    }
    add_curves(splits, found);
    return by_count ? kept.removals : order.size();
  }

  static void add_curves(std::span<const Split> splits, Scores& found) {
    const auto add = [&](const char* name, auto member, bool whole) {
      Buffer<double> values;
      for (const Split& split : splits) values.push_back(static_cast<double>(split.*member));
      found.curves.push_back({name, std::move(values), whole});
    };
    found.curve_group = "splits";
    add("step", &Split::removals, true);
    add("communities", &Split::components, true);
    add("modularity", &Split::modularity, false);
  }

  std::uint64_t wanted_;
  bool strengths_;
};

}  // namespace

CommunitiesOptions resolve(CommunitiesOptions options, const GraphFacts& facts,
                           const Notes& notes) {
  if (options.count > facts.nodes) {
    refuse("`count` is {}, and the graph has only {}", with_commas(options.count.value_or(0)),
           counted(facts.nodes, "node"));
  }
  if (options.strengths && !facts.weighted) refuse("`strengths` needs a graph that is `weighted`");
  options.strengths |= facts.inverted;
  if (facts.weighted && !options.strengths) {
    notes.note(
        "paths follow the lengths, and modularity counts edges; with `invert_weights` it takes the "
        "weights as strengths");
  }
  return options;
}

Work work_of(const CommunitiesOptions& /*options*/, const HeldGraph& held,
             const Context& /*context*/) {
  return removal_work(held.edges());
}

std::unique_ptr<Measure> make_measure(const CommunitiesOptions& options, const Setup& setup) {
  return std::make_unique<Communities>(options, setup);
}

}  // namespace betwixt
