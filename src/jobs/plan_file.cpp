#include "jobs/plan_file.hpp"

#include <map>

#include "io/output_file.hpp"
#include "support/hash.hpp"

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

}  // namespace betwixt
