#include "paths/split_solver.hpp"

#include "support/quantities.hpp"

namespace betwixt {
namespace {

class SplitSolver final : public Solver {
 public:
  SplitSolver(const PathTask& inner_task, std::unique_ptr<Solver> inner,
              std::unique_ptr<Solver> outer)
      : inner_(std::move(inner)),
        outer_(std::move(outer)),
        inner_bands_(inner_task.query.bands.count),
        sum_bytes_(inner_task.resources.sums),
        both_(fmt::format("{} up to {}, {} beyond", inner_->words.search, inner_task.query.cutoff,
                          outer_->words.search)) {
    words = {both_, inner_->words.reductions, outer_->words.fallback};
  }

  /// Each of the two counts the worker's sums, which exist only once.
  [[nodiscard]] MemoryNeeds memory_needs() const override {
    const MemoryNeeds inner = inner_->memory_needs();
    MemoryNeeds needs = outer_->memory_needs();
    needs.least += inner.least - sum_bytes_;
    needs.ample += inner.ample - sum_bytes_;
    return needs;
  }

  [[nodiscard]] Worker worker(const WorkerState& state) const override {
    const MemoryNeeds needs = inner_->memory_needs();
    WorkerState near = state;
    near.memory = std::min(needs.least + left_of(state.memory, memory_needs().least) / 2,
                           std::max(needs.least, needs.ample));
    WorkerState far = state;
    far.memory = left_of(state.memory + sum_bytes_, near.memory);
    return [this, inner = inner_->worker(near), outer = outer_->worker(far)](
               IndexRange sources, const Accumulators& sums) {
      inner(sources, sums);
      Accumulators rest = sums;
      rest.first_band = inner_bands_;
      outer(sources, rest);
      if (outer_->used_fallback) used_fallback = true;
    };
  }

 private:
  std::unique_ptr<Solver> inner_;
  std::unique_ptr<Solver> outer_;
  std::size_t inner_bands_;
  std::uint64_t sum_bytes_;
  std::string both_;
};

}  // namespace

std::unique_ptr<Solver> split_solver(const PathTask& inner_task, std::unique_ptr<Solver> inner,
                                     std::unique_ptr<Solver> outer) {
  return std::make_unique<SplitSolver>(inner_task, std::move(inner), std::move(outer));
}

}  // namespace betwixt
