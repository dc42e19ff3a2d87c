#include "io/formats/konect.hpp"

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class KonectReader : public ReaderFor<GraphBuilder> {
 public:
  using ReaderFor::ReaderFor;

  void read() {
    std::size_t weight = 2;
    if (const auto column = parse_count(builder_.options.weight_column); column > 2) {
      weight = *column - 1;
    } else {
      builder_.refuse_weight_column();
    }
    const Delimiter delimiter = find_delimiter(text_.preview());
    builder_.weights.comma_is_decimal = delimiter != ',';
    Row row;
    while (const auto line = text_.line()) {
      if (has_comment_mark(*line)) {
        if (builder_.edges() == 0) read_comment(lower(bare(*line).substr(1)));
        continue;
      }
      row.read(*line, text_, delimiter == '\t' ? blanks : delimiter);
      if (row.size() == 1)
        text_.reject("expected two nodes, found {}; the file may be truncated", excerpt(*line));
      if (row.size() > 1) add(row[0], row[1], row[weight]);
    }
    if (builder_.edges() < declared_edges_) {
      text_.reject(
          "the file ends after {} of the {} that its second line counts; it is truncated. If "
          "edges were removed on purpose, remove that line too",
          with_commas(builder_.edges()), counted(declared_edges_, "edge"));
    }
    finish_nodes();
  }

 private:
  void read_comment(std::string comment) {
    std::ranges::replace(comment, ',', ' ');
    const auto parts = words(comment);
    if (parts.empty()) return;
    if (++comments_ == 1) {
      bipartite_ = is_one_of(parts[0], {"bip", "bipartite"});
      builder_.declared_directed = is_one_of(parts[0], {"asym", "directed"});
      builder_.remarks.details = parts[0];
    } else if (comments_ == 2 && parts.size() == 3 &&
               std::all_of(parts.begin(), parts.end(), parse_count)) {
      declared_edges_ = parse_count(parts[0]).value_or(0);
      left_ = builder_.declared_count(parts[1]);
      right_ = builder_.declared_count(parts[2]);
    }
  }

  void add(std::string_view tail, std::string_view head, std::string_view weight) {
    const EdgeDirection way =
        builder_.declared_directed ? EdgeDirection::arc : EdgeDirection::undirected;
    if (bipartite_) {
      constexpr Node most = max_nodes / 2;
      builder_.add(builder_.id(tail, left_ != 0 ? left_ : most),
                   builder_.id(head, right_ != 0 ? right_ : most), way, weight);
      return;
    }
    // The counts name nodes only if the file numbers its nodes from 1.
    const auto in_range = [&](std::string_view word) {
      return parse_count(word).value_or(0) - 1 < left_;
    };
    if (!in_range(tail) || !in_range(head)) left_ = 0;
    builder_.add(tail, head, way, weight);
  }

  void finish_nodes() {
    if (!bipartite_) return builder_.declare_range(left_);
    builder_.declare_range(builder_.declared_count(std::to_string(std::uint64_t{left_} + right_)));
    for (const Edge& edge : builder_.numeric_edges()) left_ = std::max(left_, edge.tail);
    for (Edge& edge : builder_.numeric_edges()) edge.head += left_;
    builder_.remarks.details = fmt::format("bipartite: right node j is node {} + j", left_);
  }

  int comments_ = 0;
  bool bipartite_ = false;
  std::uint64_t declared_edges_ = 0;
  Node left_ = 0;
  Node right_ = 0;
};

}  // namespace

void read_konect(GraphBuilder& builder) {
  KonectReader(builder).read();
}

}  // namespace betwixt
