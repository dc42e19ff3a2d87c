// A measure's options by name, which is how the command line, a stored file and the installed
// library pass them on. Everything here follows from the options' each_field().
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "betwixt/options.hpp"
#include "graph/graph.hpp"
#include "support/attributes.hpp"

namespace betwixt {

using v2::Field;

struct Parameters {
  Attributes values;  ///< the options that are set
  std::map<std::string, std::vector<Node>> node_sets;
};

struct TypedField : Field {
  enum class Type { flag, count, real, text, nodes };
  Type type = Type::flag;
  std::string default_value;  ///< for the help; may be empty
};

/// The value that `text` stands for. What is not of the field's type stays text, for check_value().
Value parse_value(const TypedField& field, std::string_view text);
/// Refuses a value that is not of the field's type and in its range, saying what is valid.
void check_value(const TypedField& field, const Value& value);

/// Refuses two options that contradict each other.
void exclude(const Parameters& given, const std::string& one, const std::string& other);
/// Refuses any of the options in `names`, which do not belong to `what`.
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
TypedField typed(const Field& field) {
  using Type = TypedField::Type;
  return {field,
          std::is_same_v<T, bool>          ? Type::flag
          : std::is_integral_v<T>          ? Type::count
          : std::is_same_v<T, double>      ? Type::real
          : std::is_same_v<T, std::string> ? Type::text
                                           : Type::nodes,
          field.fallback};
}

template <class T>
void put(Parameters& parameters, const char* name, const T& value) {
  if constexpr (!std::is_same_v<typename Bare<T>::Type, T>) {
    if (value) put(parameters, name, *value);
  } else if constexpr (std::is_same_v<T, std::vector<Node>>) {
    parameters.node_sets[name] = value;
  } else {
    parameters.values.set(name, value);
  }
}

/// Leaves `member` as it is if the option is not set.
template <class Member>
void get(const Parameters& parameters, const char* name, Member& member) {
  using T = typename Bare<Member>::Type;
  const Attributes& values = parameters.values;
  if constexpr (std::is_same_v<T, std::vector<Node>>) {
    if (parameters.node_sets.contains(name)) member = parameters.node_sets.at(name);
  } else if constexpr (std::is_integral_v<T>) {
    if (values.has(name)) member = static_cast<T>(values.count(name));
  } else if constexpr (std::is_same_v<T, double>) {
    if (values.has(name)) member = values.real(name);
  } else {
    if (values.has(name)) member = values.text(name);
  }
}

}  // namespace conversion

template <class Options>
Parameters to_parameters(Options options) {
  Parameters parameters;
  options.each_field([&](const auto& member, const Field& field) {
    conversion::put(parameters, field.name, member);
  });
  return parameters;
}

/// Names that are no option are passed over, since a file also stores what follows from the
/// options.
template <class Options>
Options from_parameters(const Parameters& parameters) {
  Options options;
  options.each_field(
      [&](auto& member, const Field& field) { conversion::get(parameters, field.name, member); });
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

/// Gives a member of `options` that is not set its field's fallback.
template <class Options, class T>
void take_fallback(Options& options, std::optional<T>& member) {
  options.each_field([&](const auto& candidate, const Field& field) {
    if (member || static_cast<const void*>(&candidate) != &member) return;
    Parameters fallback;
    fallback.values.set(field.name, parse_value(conversion::typed<T>(field), field.fallback));
    conversion::get(fallback, field.name, member);
  });
}

}  // namespace betwixt
