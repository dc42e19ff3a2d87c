// The kinds of HDF5 file that the program writes, and their versions.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

namespace betwixt {

/// As their `format` attribute names them.
constexpr std::string_view result_format = "betwixt-result";
constexpr std::string_view graph_format = "betwixt-graph";
constexpr std::string_view checkpoint_format = "betwixt-checkpoint";
constexpr std::string_view part_format = "betwixt-part";
constexpr std::string_view plan_format = "betwixt-plan";
constexpr std::string_view rows_format = "betwixt-rows";

/// The version that this program writes, and the newest that it reads.
std::uint64_t format_version(std::string_view format);

bool is_hdf5(const std::string& path);

/// "a result", "a checkpoint".
std::string format_in_words(std::string_view format);

/// Files hold flags as the integers 0 and 1, which every tool can read. The HDF5 comment of their
/// group names them, as in "flags: directed weighted", and so adds nothing to its attributes.
constexpr std::string_view flags_comment = "flags:";

/// Whether an integer attribute means yes or no in the files of releases that wrote no such
/// comment. The list is closed. A name alone does not tell: `edges` is a count of the graph and a
/// flag of the parameters.
bool is_released_flag(std::string_view group, std::string_view name);

/// The kinds of number that datasets hold.
enum class Element { real, int64, uint64, uint32 };

template <class T>
constexpr Element element_of() {
  if (std::is_floating_point_v<T>) return Element::real;
  if (std::is_signed_v<T>) return Element::int64;
  return sizeof(T) == 8 ? Element::uint64 : Element::uint32;
}

}  // namespace betwixt
