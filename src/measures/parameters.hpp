// A measure's options by name, which is how the command line, a stored file and the installed
// library pass them on. Everything here follows from the options' each_field().
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "betwixt/options.hpp"
#include "graph/graph.hpp"
#include "support/attributes.hpp"

namespace betwixt {

using v2::Field;
using v2::NodeWeights;
using v2::Trip;

/// An option that the program reads from a file.
using Table = std::variant<std::vector<Node>, NodeWeights, std::vector<Trip>>;
using Tables = std::map<std::string, Table>;

struct Parameters {
  Attributes values;  ///< the options that are set
  Tables tables;      ///< on the root alone
};

struct TypedField : Field {
  /// `reals` are stored as comma-separated text. The last three types are the kinds of Table.
  enum class Type { flag, count, real, text, reals, nodes, weights, trips };
  Type type = Type::flag;
  std::string default_value;  ///< for the help; may be empty

  [[nodiscard]] bool is_table() const { return type >= Type::nodes; }
  [[nodiscard]] Table empty_table() const;
};

/// Whether users give the option as the name of a file.
inline bool names_a_file(std::string_view symbol) {
  return symbol.starts_with("FILE");
}

/// Parses a comma-separated list. An entry that is not a number becomes NaN.
std::vector<double> parse_reals(std::string_view text);
std::string show_reals(std::span<const double> values);

/// Text that is not of the field's type is returned as text, for check_value() to refuse.
Value parse_value(const TypedField& field, std::string_view text);
/// Refuses a value that is not of the field's type and in its range, saying what is valid.
void check_value(const TypedField& field, const Value& value);

/// Refuses two options that contradict each other.
void exclude(const Parameters& given, const std::string& one, const std::string& other);
/// Refuses any given option among the space-separated `names`, as not belonging to `what`.
void forbid(const Parameters& given, std::string_view names, const std::string& what);

namespace conversion {

template <class T>
struct Bare {
  using Type = T;
};
template <class T>
struct Bare<std::optional<T>> {
  using Type = T;
};

template <class T>
constexpr bool is_list = std::is_same_v<T, std::vector<Node>> || std::is_same_v<T, NodeWeights> ||
                         std::is_same_v<T, std::vector<Trip>>;

template <class T>
TypedField typed(const Field& field) {
  using Type = TypedField::Type;
  return {field,
          std::is_same_v<T, bool>                ? Type::flag
          : std::is_integral_v<T>                ? Type::count
          : std::is_same_v<T, double>            ? Type::real
          : std::is_same_v<T, std::string>       ? Type::text
          : std::is_same_v<T, std::vector<Node>> ? Type::nodes
          : std::is_same_v<T, std::vector<Trip>> ? Type::trips
          : names_a_file(field.symbol)           ? Type::weights
                                                 : Type::reals,
          field.fallback};
}

template <class T>
void put(Parameters& parameters, const Field& field, T value) {
  if constexpr (!std::is_same_v<typename Bare<T>::Type, T>) {
    if (value) put(parameters, field, std::move(*value));
  } else if constexpr (!is_list<T>) {
    parameters.values.set(field.name, value);
  } else if (typed<T>(field).is_table()) {
    parameters.tables[field.name] = std::move(value);
  } else if constexpr (std::is_same_v<T, std::vector<double>>) {
    parameters.values.set(field.name, show_reals(value));
  }
}

/// Leaves `member` as it is if the option is not set.
template <class Member>
void get(const Parameters& parameters, const Field& field, Member& member) {
  using T = typename Bare<Member>::Type;
  const Attributes& values = parameters.values;
  const char* const name = field.name;
  if (typed<T>(field).is_table() ? !parameters.tables.contains(name) : !values.has(name)) return;
  if constexpr (std::is_same_v<T, std::vector<double>>) {
    member = names_a_file(field.symbol) ? std::get<T>(parameters.tables.at(name))
                                        : parse_reals(values.text(name));
  } else if constexpr (is_list<T>) {
    member = std::get<T>(parameters.tables.at(name));
  } else if constexpr (std::is_integral_v<T>) {
    member = static_cast<T>(values.count(name));
  } else if constexpr (std::is_same_v<T, double>) {
    member = values.real(name);
  } else {
    member = values.text(name);
  }
}

}  // namespace conversion

template <class Options>
Parameters to_parameters(Options options) {
  Parameters parameters;
  options.each_field([&](auto& member, const Field& field) {
    conversion::put(parameters, field, std::move(member));
  });
  return parameters;
}

/// Ignores names that are not options, since a file also stores values derived from the options.
template <class Options>
Options from_parameters(const Parameters& parameters) {
  Options options;
  options.each_field(
      [&](auto& member, const Field& field) { conversion::get(parameters, field, member); });
  return options;
}

template <class Options>
std::vector<TypedField> fields_of() {
  const Attributes defaults = to_parameters(Options()).values;
  std::vector<TypedField> fields;
  Options().each_field([&]<class Member>(const Member& /*member*/, const Field& field) {
    TypedField& added =
        fields.emplace_back(conversion::typed<typename conversion::Bare<Member>::Type>(field));
    const Value* const value = defaults.find(field.name);
    if (value != nullptr && added.type != TypedField::Type::flag && *value != Value(v2::infinity))
      added.default_value = show(*value);
  });
  return fields;
}

/// If `member`, a member of `options`, is unset, sets it to its field's fallback.
template <class Options, class T>
void take_fallback(Options& options, std::optional<T>& member) {
  options.each_field([&](const auto& candidate, const Field& field) {
    if (member || static_cast<const void*>(&candidate) != &member) return;
    Parameters fallback;
    fallback.values.set(field.name, parse_value(conversion::typed<T>(field), field.fallback));
    conversion::get(fallback, field, member);
  });
}

}  // namespace betwixt
