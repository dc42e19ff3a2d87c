// Plain values and arrays, between Python and C++.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "python/native/graphs.hpp"

namespace betwixt::python {

namespace py = pybind11;

/// Bytes that are no UTF-8, as in a damaged file or a path, are kept as Python's own paths keep
/// them.
inline py::str to_python(std::string_view text) {
  PyObject* const made = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape");
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(made);
}

/// A figure that is undefined becomes None.
inline py::dict to_python(const Attributes& attributes) {
  py::dict all;
  for (const auto& [name, value] : attributes) {
    const auto* const text = std::get_if<std::string>(&value);
    all[to_python(name)] = text == nullptr      ? py::cast(value)
                           : *text == undefined ? py::object(py::none())
                                                : py::object(to_python(*text));
  }
  return all;
}

inline std::vector<Node> nodes_in(const Buffer<std::int64_t>& numbers) {
  std::vector<Node> nodes(numbers.size());
  std::ranges::transform(numbers, nodes.begin(), [](auto v) { return static_cast<Node>(v); });
  return nodes;
}

/// Python has given each value the type of its option. Trips are a pair of arrays.
inline v2::detail::Argument argument_from(const py::handle& value) {
  if (py::isinstance<py::bool_>(value)) return value.cast<bool>();
  if (py::isinstance<py::int_>(value)) return value.cast<std::uint64_t>();
  if (py::isinstance<py::float_>(value)) return value.cast<double>();
  if (py::isinstance<Buffer<std::int64_t>>(value)) return nodes_in(*value.cast<Integers>());
  if (py::isinstance<Buffer<double>>(value)) {
    const auto reals = value.cast<Reals>();
    return std::vector<double>(reals->begin(), reals->end());
  }
  if (!py::isinstance<py::tuple>(value)) return value.cast<std::string>();
  const auto [ends, amounts] = value.cast<std::pair<Integers, Reals>>();
  const std::vector<Node> nodes = nodes_in(*ends);
  std::vector<Trip> trips;
  for (const double amount : *amounts)
    trips.push_back({nodes.at(2 * trips.size()), nodes.at(2 * trips.size() + 1), amount});
  return trips;
}

inline Call call_from(const py::dict& options, const py::dict& context) {
  Call call;
  for (const auto& [name, value] : options)
    call.options.emplace(name.cast<std::string>(), argument_from(value));
  for (const auto& [name, value] : context)
    call.context.emplace(name.cast<std::string>(), argument_from(value));
  return call;
}

}  // namespace betwixt::python

template <>
struct pybind11::detail::type_caster<betwixt::Attributes> {
  static constexpr auto name = const_name("dict");
  static handle cast(const betwixt::Attributes& attributes, return_value_policy /*policy*/,
                     handle /*parent*/) {
    return betwixt::python::to_python(attributes).release();
  }
};
