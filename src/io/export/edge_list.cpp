#include "io/export/edge_list.hpp"

#include <fmt/format.h>

namespace betwixt {

void export_edge_list(const Graph& graph, char delimiter, TextOutput& out) {
  if (graph.directed)
    out.write(graph.weighted ? "% directed weighted\n" : "% directed unweighted\n");
  fmt::memory_buffer line;
  graph.each_edge([&](Node tail, Node head, Arc arc) {
    line.clear();
    fmt::format_to(std::back_inserter(line), "{}{}{}", tail, delimiter, head);
    if (graph.weighted)
      fmt::format_to(std::back_inserter(line), "{}{}", delimiter, graph.lengths[arc]);
    line.push_back('\n');
    out.write({line.data(), line.size()});
  });
}

}  // namespace betwixt
