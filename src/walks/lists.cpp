#include "walks/lists.hpp"

namespace betwixt {

Array<OffsetLine> offset_lines(const Graph& graph) {
  Buffer<OffsetLine> lines((std::size_t{graph.nodes()} + OffsetLine::nodes - 1) /
                           OffsetLine::nodes);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::span<const Arc> offsets = graph.offsets.subspan(i * OffsetLine::nodes);
    OffsetLine& line = lines[i];
    line.first = offsets[0];
    for (std::size_t k = 0; k < std::min(offsets.size(), line.after_first.size()); ++k) {
      line.after_first[k] =
          static_cast<std::uint16_t>(std::min<Arc>(offsets[k] - offsets[0], OffsetLine::too_far));
    }
  }
  return lines;
}

}  // namespace betwixt
