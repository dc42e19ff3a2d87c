#include "paths/methods/list.hpp"
#include "paths/methods/wide_bfs/search.hpp"

namespace betwixt {
namespace {

class WideSolver final : public Solver {
 public:
  explicit WideSolver(const PathTask& task) : task_(task) { words.search = "wide search"; }

  MemoryNeeds memory_needs() const override {
    const std::uint64_t bytes =
        (WideSearch::bytes_per_node - Resources::state_per_node) * task_.swept.graph().nodes();
    return task_.needs(bytes, bytes);
  }

  Worker worker(const WorkerState& state) const override {
    const SweptGraph& swept = task_.swept;
    const auto halo =
        swept.halo() != nullptr ? std::make_shared<Halo>(*swept.halo(), state.team) : nullptr;
    const auto search = std::make_shared<WideSearch>(
        SearchScope{.graph = swept.graph(), .halo = halo.get(), .simd = task_.context.simd},
        task_.query);
    return [&swept, halo, search](IndexRange range, const Accumulators& sums) {
      const PreparedGraph& prepared = swept.prepared();
      while (!range.empty()) {
        const IndexRange batch = range.take(WideMask::lanes);
        std::vector<Node> sources;
        std::array<double, WideMask::lanes> weights{};
        for (std::uint64_t i = batch.first; i < batch.end; ++i) {
          weights.at(sources.size()) = prepared.as_source(swept.planned_source(i));
          sources.push_back(swept.source(i));
        }
        search->run(sources, prepared.source_weights.empty() ? nullptr : weights.data(),
                    sums.distances);
      }
    };
  }

 private:
  PathTask task_;
};

class WideBfs final : public Method {
  std::string_view name() const override { return "wide-bfs"; }
  bool runs_partitioned() const override { return true; }

  std::string_view why_not(const Query& query, const Profile& profile) const override {
    return profile.weighted ? needs_no_lengths : query.distances_only ? "" : "counts no paths";
  }

  double cost(const Query& /*query*/, const Profile& profile) const override {
    return profile.visits() * (9 + 2 * profile.degree);
  }

  std::uint64_t sources_per_unit(std::uint64_t /*sources*/) const override {
    return WideMask::lanes;
  }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    return std::make_unique<WideSolver>(task);
  }
};

}  // namespace

const Method& methods::wide_bfs() {
  static const WideBfs method;
  return method;
}

}  // namespace betwixt
