#include "io/hdf5/file_kinds.hpp"

#include <array>
#include <fstream>

#include "io/text/bytes.hpp"
#include "support/text.hpp"

namespace betwixt {

std::uint64_t format_version(std::string_view format) {
  // From version 2 on, saved sums come with a stored plan. From 3 on, the work that a checkpoint
  // has need not be the first units. A graph file has version 2 only if it has zones.
  return format == checkpoint_format ? 3 : format == part_format || format == graph_format ? 2 : 1;
}

bool is_hdf5(const std::string& path) {
  if (!is_plain_file(path)) return false;
  std::array<char, 4> start{};
  std::ifstream(path, std::ios::binary).read(start.data(), start.size());
  return std::string_view(start.data(), start.size()) == "\x89HDF";
}

std::string format_in_words(std::string_view format) {
  if (format == result_format) return "a result";
  if (format == graph_format) return "a graph file";
  if (format == checkpoint_format) return "a checkpoint";
  if (format == part_format) return "one shard's part of a result";
  if (format == plan_format) return "a stored plan";
  if (format == rows_format) return "the labels and edges of a checkpoint";
  return "a file of format " + excerpt(format);
}

bool is_released_flag(std::string_view group, std::string_view name) {
  if (group == "/backbone") return name == "percolates";
  if (group.ends_with("/graph"))
    return name.starts_with("read_") || is_one_of(name, {"directed", "weighted"});
  if (group.ends_with("/parameters"))
    return is_one_of(name, {"edges", "endpoints", "normalize", "stress", "exact", "strengths"});
  if (group == "/progress") return name == "estimate_left_out";
  return group == "/findings" &&
         is_one_of(name, {"frozen", "complete", "extrapolated", "slowed", "checked",
                          "check_is_exact", "exact", "too_few_pivots"});
}

}  // namespace betwixt
