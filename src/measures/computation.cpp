#include "measures/computation.hpp"

#include "support/interruption.hpp"

namespace betwixt {
namespace {

class RunInMemory final : public RunLoop {
 public:
  RunInMemory(const Definition& definition, const Parameters& parameters, HeldGraph& held,
              const Context& context, const Progress& progress)
      : RunLoop(definition, parameters, held, context), progress_(progress) {}

  void complete(Result& result) {
    end_if_cancelled(0);
    try {
      const Interruptible scope(
          [this, outer = Interruptible::current()] { return is_cancelled_lately() || outer(); });
      start();
      finish();
    } catch (const Interrupted&) {
      end_if_cancelled(reported_);
      throw;
    }
    // Free the workers' memory before making the scores.
    runner_.reset();
    end_if_cancelled(1);
    result.scores = measure().scores(1);
    keep_rows(result.scores, measure().sums);
    describe_run(result.record.run);
  }

 private:
  void make_runner(bool /*fallback*/) override {
    add_runner({}, AbortPolicy::discard_work);
    end_if_cancelled(reported_);
  }

  void run_stage() override {
    const std::uint64_t units = std::max(runner_->pending_work().total(), measure().stages.likely);
    runner_->run([&](const RunProgress& so_far) {
      const double fraction = so_far.done / static_cast<double>(units);
      return fraction < 1 && is_cancelled(fraction) ? StopRequest::cancel : StopRequest::none;
    });
    if (cancelled_) end_if_cancelled(reported_);
  }

  /// Reports progress. The fraction never decreases, even if a later stage adds work.
  bool is_cancelled(double fraction) {
    reported_ = std::max(reported_, fraction);
    return cancelled_ = cancelled_ || (progress_ && !progress_(reported_));
  }

  /// For the preparation, which asks far more often than the caller should be asked.
  bool is_cancelled_lately() {
    if (since_asked_.seconds() < 0.01) return cancelled_;
    since_asked_ = Stopwatch();
    return is_cancelled(reported_);
  }

  void end_if_cancelled(double fraction) {
    if (is_cancelled(fraction)) throw Error(Status::stopped, "the computation was cancelled");
  }

  const Progress& progress_;
  double reported_ = 0;
  bool cancelled_ = false;
  Stopwatch since_asked_;
};

}  // namespace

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

Result compute(const Definition& definition, const Graph& graph, const Parameters& given,
               const Context& context, const Progress& progress) {
  assert(context.world.size() == 1);
  HeldGraph held = HeldGraph::whole(context.world, graph);
  const GraphFacts facts = GraphFacts::of(held);
  definition.check(given, facts);
  const Parameters resolved = definition.resolve(given, facts, context.notes);
  Result result{.record = {.command = definition.name, .parameters = resolved.values}};
  RunInMemory(definition, resolved, held, context, progress).complete(result);
  result.record.run.set("simd", context.simd.name());
  result.scores.announce(result.record.run.real("seconds_compute"), context.notes);
  return result;
}

}  // namespace betwixt
