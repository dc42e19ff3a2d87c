#include "measures/computation.hpp"

#include "engine/runner.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {

void keep_rows(Scores& scores, Sums& sums) {
  std::vector<ShellTable*> tables;
  for (ShellTable& table : scores.node_shells) tables.push_back(&table);
  for (ShellTable& table : scores.edge_shells) tables.push_back(&table);
  if (tables.empty()) return;
  const std::size_t count = tables[0]->rows;
  std::vector kept(tables.size(), std::vector<Array<double>>(count));
  for (std::size_t row = count; row-- > 0;) {
    for (std::size_t i = 0; i < tables.size(); ++i) kept[i][row] = tables[i]->row(row);
    while (sums.reals.size() > row * sums.period) sums.reals.pop_back();
  }
  auto next = kept.begin();
  for (ShellTable* const table : tables)
    table->row = [rows = *next++](std::size_t row) { return rows.at(row); };
}

Measure& Computation::follow(Plan plan) {
  assert(!measure_);
  plan_ = std::move(plan);
  context_.world.broadcast(plan_.scheme);
  context_.replicate(plan_);
  measure_ = definition_.measure(parameters_, {held_, work_, plan_, context_});
  measure_->units = plan_.units;
  return *measure_;
}

Outcome compute(const Definition& definition, const Graph& graph, const Parameters& given,
                const Context& context, const Progress& progress) {
  assert(context.world.size() == 1);
  const Stopwatch watch;
  HeldGraph held = HeldGraph::whole(context.world, graph);
  const GraphFacts facts = GraphFacts::of(held);
  definition.check(given, facts);
  bool cancelled = false;
  const auto report = [&](double fraction) {
    return cancelled = cancelled || (progress && !progress(fraction));
  };
  const auto end_if_cancelled = [&](double fraction) {
    if (report(fraction)) throw Error(Status::stopped, "the computation was cancelled");
  };
  end_if_cancelled(0);
  const Parameters resolved = definition.resolve(given, facts, context.notes);
  Outcome outcome{.parameters = resolved.values};
  std::optional<Computation> computation;
  unsigned workers = 1;
  // What is reported never falls, though a later stage finds more to do.
  double reported = 0;
  for (NextStep next_step = NextStep::next_stage; next_step != NextStep::scores;) {
    const Work& work = computation.emplace(definition, resolved, held, context).work();
    Measure& measure = computation->follow(
        next_step == NextStep::fallback ? work.fallback() : make_plan(held, work, context));
    // The workers' memory goes before the scores are made.
    Runner runner(measure, held, context);
    end_if_cancelled(reported);
    do {
      runner.run([&](const RunProgress& so_far) {
        const double fraction =
            so_far.done /
            static_cast<double>(std::max(runner.pending_work().total(), measure.stages.likely));
        if (fraction >= 1) return StopRequest::none;
        return report(reported = std::max(reported, fraction)) ? StopRequest::cancel
                                                               : StopRequest::none;
      });
      next_step = cancelled ? NextStep::scores : runner.review();
    } while (next_step == NextStep::next_stage);
    outcome.threads = runner.threads();
    workers = runner.workers();
  }
  end_if_cancelled(1);
  Measure& measure = computation.value().measure();
  outcome.scores = measure.scores(1);
  keep_rows(outcome.scores, measure.sums);
  outcome.strategy = measure.strategy;
  outcome.seconds = watch.seconds();
  outcome.core_seconds = outcome.seconds * workers;
  outcome.scores.announce(outcome.seconds, context.notes);
  return outcome;
}

}  // namespace betwixt
