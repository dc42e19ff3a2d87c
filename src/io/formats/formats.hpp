// The text formats. Each reads its file from graph builder.text into the graph builder.
#pragma once

#include <string>
#include <vector>

#include "io/formats/graph_builder.hpp"

namespace betwixt {

struct Format {
  std::string_view name;   ///< for --format
  std::string_view title;  ///< for messages
  void (*read)(GraphBuilder&);
  bool is_table = false;  ///< which may have a table of nodes beside it
};

std::vector<std::string> format_names();
/// Refuses a name that is no format.
Format format_named(const std::string& name);

/// Weighs what a file is: by what it announces, by its name, and by the shape of its table.
/// Follows the option `format`. Where two readings are plausible, the graph builder gets a warning.
Format choose_format(GraphBuilder& builder);

}  // namespace betwixt
