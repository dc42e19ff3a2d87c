#include "jobs/saved_plan.hpp"

#include "jobs/plan_file.hpp"
#include "jobs/released/plan.hpp"
#include "jobs/saved_sums.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void check_layout(const Hdf5Reader& file, const HeldGraph& held, const Work& work) {
  const std::string layout = file.attributes("/run").text("layout");
  if (!work.query || (layout == "partitioned") == held.partitioned) return;
  refuse(
      "{} divides the work into other units, those of --layout {}, than this run does. Use that "
      "layout, or start afresh with --force",
      printable(file.path()), printable(layout));
}

Plan read_plan_for(const Hdf5Reader& saved, const std::string& holder) {
  const Hdf5Reader file(holder);
  if (!file.has("/plan"))
    refuse("{} holds no plan, as only the part of shard 0 does", printable(holder));
  Plan plan = read_plan(file);
  if (plan.scheme != RunState::read(saved).scheme ||
      !read_record(saved).differences_from(read_record(file)).empty())
    refuse("{} is the plan of another run", printable(holder));
  return plan;
}

}  // namespace

std::string scheme_in(const std::string& path) {
  const Hdf5Reader file(path);
  return file.format() == plan_format ? file.attributes("/plan").text("scheme")
                                      : RunState::read(file).scheme;
}

SavedPlan plan_behind(const std::string& saved, const std::string& holder, const HeldGraph& held,
                      const Work& work, const Context& context) {
  const Communicator& world = context.world;
  SavedPlan found;
  RunState run_state;
  std::string fault;
  world.on_root([&] {
    const Hdf5Reader file(saved);
    check_layout(file, held, work);
    if (file.format() == plan_format) {
      found = {read_plan(file), true};
      return;
    }
    run_state = RunState::read(file);
    if (file.version() == 1) return;
    fault = fault_of([&] { found.plan = read_plan_for(file, holder); });
    found.stored = fault.empty();
  });
  world.broadcast(found.stored);
  if (found.stored) return found;

  world.broadcast(fault);
  world.broadcast(run_state.scheme);
  const auto fits = [&] { return world.any(world.root() && run_state.follows(found.plan)); };
  if (!fault.empty()) found.plan = make_plan(held, work, context);
  // Earlier releases never searched from a list of targets.
  if (!fault.empty() && work.from_targets && !fits()) {
    Work from_sources = work;
    from_sources.from_targets.reset();
    found.plan = make_plan(held, from_sources, context);
  }
  // A run that began under version 1 keeps that plan in its later files.
  if (!fits()) {
    found.plan = Plan();
    found.plan =
        work.fallback ? work.fallback() : released::plan_for(run_state.scheme, held, work, context);
  }
  if (!fits()) {
    refuse(
        "the sums in {} need the plan that made them ({}), and this program cannot make it "
        "again{}{}",
        printable(saved), printable(run_state.scheme), fault.empty() ? "" : ": ", fault);
  }
  if (!fault.empty()) context.notes.note("{}; the same plan was made again", fault);
  return found;
}

}  // namespace betwixt
