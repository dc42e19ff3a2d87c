#include "paths/brandes/sweep_solver.hpp"
#include "paths/methods/list.hpp"
#include "paths/methods/single_source/setup.hpp"

namespace betwixt {
namespace {

class SingleSource final : public Method {
  std::string_view name() const override { return "single-source"; }

  std::string_view why_not(const Query& query, const Profile& profile) const override {
    return query.distances_only && !profile.weighted ? needs_path_counts : "";
  }

  double cost(const Query& query, const Profile& profile) const override {
    const double passes = pass_factor(query, profile);
    if (profile.weighted) return profile.pairs() * (27 + 4.9 * profile.degree + 23 * passes);
    // The totals within a cutoff are read from more visits than other searches make.
    const double reading = query.source_totals && query.cutoff != no_cutoff ? 40 : 0;
    return profile.pairs() * (23 + 2.8 * profile.degree + 5.2 * passes + reading);
  }

  bool fits(const PathTask& task) const override { return !should_be_lean(task); }

  std::unique_ptr<Solver> solver(const PathTask& task) const override {
    SweepSetup setup = single_source_setup(task);
    setup.drop_redundant_arcs();
    return sweep_solver(std::move(setup));
  }
};

}  // namespace

const Method& methods::single_source() {
  static const SingleSource method;
  return method;
}

}  // namespace betwixt
