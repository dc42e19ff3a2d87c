#include "io/formats/dimacs.hpp"

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {

void read_dimacs(GraphBuilder& builder) {
  TextStream& text = builder.text;
  builder.refuse_weight_column();
  std::optional<std::uint64_t> declared;
  Node nodes = 0;
  bool has_arcs = false;
  while (const auto line = text.line()) {
    const std::string_view content = bare(*line);
    std::string_view rest = content;
    const std::string kind = lower(take_word(rest));
    if (kind.empty() || kind[0] == 'c' || kind == "n" || has_comment_mark(kind)) continue;
    if (kind == "p") {
      if (declared || builder.edges() > 0)
        text.reject("the problem line must come once, before the arcs");
      builder.declared_directed = lower(take_word(rest)) == "sp";
      builder.declare_range(nodes = builder.declared_count(take_word(rest)));
      declared = parse_count(take_word(rest));
      if (!declared)
        text.reject("expected p, a kind, and the numbers of nodes and arcs; found {}",
                    excerpt(content));
      continue;
    }
    // The PACE challenges leave the letter out.
    if (declared && parse_count(kind)) {
      rest = content;
    } else if (kind != "a" && kind != "e") {
      text.reject("expected a line that starts with c, p, a or e, found {}", excerpt(content));
    }
    has_arcs |= kind == "a";
    const EdgeDirection way = kind == "a" ? EdgeDirection::arc : EdgeDirection::undirected;
    const std::string_view tail = take_word(rest);
    const std::string_view head = take_word(rest);
    const std::string_view length = take_word(rest);
    if (kind == "a" && length.empty() && (builder.declared_directed || text.unterminated())) {
      text.reject("the arc has no length; the file may be truncated");
    }
    if (declared) {
      builder.add(builder.id(tail, nodes), builder.id(head, nodes), way, length);
      if (builder.edges() > declared)
        text.reject("there are more arcs than the {} that the problem line declares", *declared);
    } else if (parse_count(tail) && parse_count(head)) {
      builder.add(tail, head, way, length);
    } else {
      text.reject("expected the numbers of two nodes, found {}", excerpt(content));
    }
  }
  // Some colouring instances count each edge twice, but a file that was cut in half looks the same.
  if (builder.edges() < declared) {
    text.reject("the file ends after {} of its {}; it is truncated", with_commas(builder.edges()),
                counted(declared.value_or(0), has_arcs ? "arc" : "edge"));
  }
}

}  // namespace betwixt
