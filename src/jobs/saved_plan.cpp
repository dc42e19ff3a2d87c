#include "jobs/saved_plan.hpp"

#include <map>

#include "io/output_file.hpp"
#include "jobs/released/plan.hpp"
#include "jobs/saved_sums.hpp"
#include "support/hash.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

template <class T>
concept IsArray = requires {
  typename T::element_type;
};

/// Calls on_number(group, name, field) and on_array(dataset, field) for all that is in `object`.
template <class Object, class OnNumber, class OnArray>
void each_leaf(const std::string& group, Object& object, const OnNumber& on_number,
               const OnArray& on_array) {
  object.each_field([&]<class T>(const char* name, T& field) {
    if constexpr (std::is_scalar_v<T>) {
      on_number(group, name, field);
    } else if constexpr (IsArray<T>) {
      on_array(group + "/" + name, field);
    } else {
      each_leaf(group + "/" + name, field, on_number, on_array);
    }
  });
}

template <class OnNumber, class OnArray>
void each_leaf(Plan& plan, const OnNumber& on_number, const OnArray& on_array) {
  each_leaf("/plan", plan, on_number, on_array);
  each_leaf("/plan/map", plan.map, on_number, on_array);
}

/// Checksums catch damage; this catches a plan that another program has changed, whose node numbers
/// could be anything. Zeros and empty arrays are left out, so that a later version can add fields.
std::string digest_of(Plan plan) {
  Digest digest;
  digest.add<char>(plan.scheme);
  each_leaf(
      plan,
      [&](const std::string& group, const char* name, auto number) {
        const auto value = static_cast<std::uint64_t>(number);
        if (value != 0) digest.add<char>(fmt::format("{}/{}={}", group, name, value));
      },
      [&]<class T>(const std::string& dataset, const Array<T>& values) {
        if (!values.empty()) digest.add<char>(dataset).template add<T>(values);
      });
  return digest.hex();
}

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

void write_plan(Hdf5Writer& file, Plan plan) {
  std::map<std::string, Attributes> groups;
  groups["/plan"].set("scheme", plan.scheme);
  groups["/plan"].set("digest", digest_of(plan));
  each_leaf(
      plan,
      [&]<class T>(const std::string& group, const char* name, T number) {
        using Stored = std::conditional_t<std::is_same_v<T, bool>, bool, std::uint64_t>;
        groups[group].set(name, static_cast<Stored>(number));
      },
      [&]<class T>(const std::string& dataset, const Array<T>& values) {
        if (!values.empty()) file.whole_column<T>(dataset, values);
      });
  for (const auto& [group, attributes] : groups) file.attributes(group, attributes);
}

void write_plan_file(const std::string& path, const Record& record, const Plan& plan) {
  PendingFile pending(path);
  Hdf5Writer file(pending.temporary(), path, plan_format);
  write_record(file, record);
  file.attributes("/run", record.run);
  write_plan(file, plan);
  file.close();
  pending.commit(true);
}

Plan read_plan(const Hdf5Reader& file) {
  const Attributes about = file.attributes("/plan");
  if (!about.has("scheme") || !about.has("digest")) file.damaged("/plan");
  Plan plan{.scheme = about.text("scheme")};
  each_leaf(
      plan,
      [&]<class T>(const std::string& group, const char* name, T& number) {
        const Attributes stored = file.attributes(group);
        if (stored.has(name)) number = static_cast<T>(stored.count(name));
      },
      [&]<class T>(const std::string& dataset, Array<T>& values) {
        if (file.has(dataset)) values = file.read<T>(dataset);
      });
  if (digest_of(plan) != about.text("digest")) file.damaged("/plan");
  return plan;
}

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
