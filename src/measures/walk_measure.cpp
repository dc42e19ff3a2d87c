#include "measures/walk_measure.hpp"

#include "walks/enumeration.hpp"

namespace betwixt {
namespace {

class AllWalks final : public Measure {
 public:
  AllWalks(const Setup& setup, Avoid rule, std::uint32_t kappa,
           std::function<Scores(std::span<const double>)> to_scores)
      : held_(setup.held),
        context_(setup.context),
        rule_(rule),
        kappa_(kappa),
        to_scores_(std::move(to_scores)) {
    item = "source";
    sums.reals.emplace_back(Shape{rule == Avoid::nodes ? held_.nodes() : held_.partition.arcs()});
  }

  MemoryNeeds build_tables() override {
    strategy = "all walks listed";
    context_.replicate(held_.graph);
    context_.world.on_root([&] {
      Enumeration trial(held_.graph, rule_, kappa_);
      for (Node source = 0; source < held_.nodes(); ++source) trial.explore(source, nullptr);
    });
    return {"the scores", 2 * sums.bytes(), 0, 2 * sums.bytes()};
  }

  [[nodiscard]] Worker worker(const WorkerState& worker_state) const override {
    return piece_by_piece(
        [credits = worker_state.sums->reals[0].values.data(),
         walks = std::make_shared<Enumeration>(held_.graph, rule_, kappa_)](IndexRange source) {
          walks->explore(static_cast<Node>(source.first), credits);
        });
  }

  [[nodiscard]] Scores scores(double /*fraction*/) const override {
    return to_scores_(sums.reals[0].values);
  }

 private:
  HeldGraph& held_;
  const Context& context_;
  Avoid rule_;
  std::uint32_t kappa_;
  std::function<Scores(std::span<const double>)> to_scores_;
};

}  // namespace

Work work_of_all_walks(const HeldGraph& held) {
  return {.plan = {"all walks from one source to a unit", Units::scattered(held.nodes(), 1)}};
}

std::unique_ptr<Measure> all_walks(const Setup& setup, Avoid rule, std::uint32_t kappa,
                                   std::function<Scores(std::span<const double>)> to_scores) {
  return std::make_unique<AllWalks>(setup, rule, kappa, std::move(to_scores));
}

Work work_of_walks(const HeldGraph& held, std::uint64_t walks) {
  const std::uint64_t size = walks_per_unit(held);
  return {.plan = {fmt::format("{} walks to a unit", size), Units::scattered(walks, size)}};
}

void replicate_unless_partitioned(HeldGraph& held, const Context& context) {
  if (!held.partitioned) context.replicate(held.graph);
}

void check_graph_for_walks(const GraphFacts& facts, const Notes& notes) {
  if (facts.nodes == 0) refuse("the graph has no nodes to walk from");
  if (facts.has_zones)
    notes.warn("zones bar only shortest paths; these walks pass through them as through any node");
}

void check_all_walks(const GraphKind& kind) {
  if (kind.partitioned)
    refuse("`exact` lists walks through the whole graph, so it needs `layout` replicated");
}

}  // namespace betwixt
