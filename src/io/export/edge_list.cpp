#include "io/export/edge_list.hpp"

#include <fmt/format.h>

namespace betwixt {

void export_edge_list(const Graph& graph, char delimiter, TextOutput& out) {
  if (graph.directed) out.write("% directed unweighted\n");
  fmt::memory_buffer line;
  graph.each_edge([&](Node tail, Node head, Arc) {
    line.clear();
    fmt::format_to(std::back_inserter(line), "{}{}{}\n", tail, delimiter, head);
    out.write({line.data(), line.size()});
  });
}

}  // namespace betwixt
