#include "io/formats/metis.hpp"

#include <xxhash.h>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

struct Header {
  Node nodes = 0;
  std::uint64_t edges = 0;
  std::uint64_t node_fields = 0;  ///< sizes and weights before the neighbours
  bool edge_weights = false;
};

Header read_header(GraphBuilder& builder) {
  TextStream& text = builder.text;
  std::optional<std::string_view> line;
  while ((line = text.line()) && (bare(*line).empty() || has_comment_mark(*line))) {
  }
  if (!line) text.reject("the file holds no nodes or edges");
  auto parts = words(bare(*line));
  const auto malformed = [&] {
    text.reject("expected a METIS header of nodes, edges and perhaps a format code, found {}",
                excerpt(*line));
  };
  if (parts.size() < 2 || parts.size() > 4) malformed();
  Header header{builder.declared_count(parts[0])};
  if (!std::all_of(parts.begin(), parts.end(), parse_count)) malformed();
  parts.resize(4, "0");
  if (parts[2].size() > 3 || parts[2].find_first_not_of("01") != std::string_view::npos)
    malformed();
  const std::uint64_t code = parse_count(parts[2]).value_or(0);
  const std::uint64_t constraints = std::max<std::uint64_t>(parse_count(parts[3]).value_or(0), 1);
  header.edges = parse_count(parts[1]).value_or(0);
  header.node_fields = code / 100 + (code / 10 % 10) * constraints;
  header.edge_weights = code % 10 == 1;
  return header;
}

}  // namespace

void read_metis(GraphBuilder& builder) {
  TextStream& text = builder.text;
  builder.refuse_weight_column();
  const Header header = read_header(builder);
  builder.declare_range(header.nodes);
  text.longest_line = 256 * mebibyte;
  Node v = 0;
  std::uint64_t entries = 0;
  std::uint64_t loops = 0;
  std::uint64_t imbalance = 0;  // cancels out if every edge is listed at both ends
  while (const auto line = text.line()) {
    std::string_view rest = bare(*line);
    if (has_comment_mark(rest) || (v == header.nodes && rest.empty())) continue;
    if (v++ == header.nodes) {
      text.reject("there are more lines than the {} that the header declares",
                  counted(header.nodes, "node"));
    }
    for (std::uint64_t i = 0; i < header.node_fields && !rest.empty(); ++i) take_word(rest);
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
      const Node w = builder.id(word, header.nodes);
      const std::string_view weight = header.edge_weights ? take_word(rest) : "";
      if (header.edge_weights && weight.empty()) {
        text.reject("the edge to node {} has no weight; the file may be truncated", w);
      }
      const std::uint64_t pair = std::uint64_t{std::min(v, w)} << 32U | std::max(v, w);
      const std::uint64_t hash = XXH3_64bits(&pair, sizeof pair);
      ++(v == w ? loops : entries);
      if (v != w) imbalance += v < w ? hash : -hash;
      if (v <= w) builder.add(v, w, EdgeDirection::symmetric, weight);
    }
  }
  // Loops are counted in several ways, and editors strip the blank lines of the last lone nodes.
  const bool complete = entries / 2 <= header.edges && header.edges <= entries / 2 + loops;
  if (v < header.nodes && (!complete || imbalance != 0)) {
    text.reject("the file ends after {} of its {}; it is truncated", with_commas(v),
                counted(header.nodes, "node"));
  }
  if (!complete) {
    text.reject("the header declares {}, which take {} entries, and the lists have {}",
                counted(header.edges, "edge"), with_commas(2 * header.edges), with_commas(entries));
  }
  if (imbalance != 0) text.reject("some edge is listed at only one of its ends; METIS needs both");
}

}  // namespace betwixt
