#include "io/formats/pajek.hpp"

#include <set>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class PajekReader : public ReaderFor<GraphBuilder> {
 public:
  using ReaderFor::ReaderFor;

  void read() {
    builder_.refuse_weight_column();
    text_.longest_line = 256 * mebibyte;
    while (const auto line = text_.line()) {
      const std::string_view content = bare(*line);
      if (content.empty() || has_comment_mark(content)) continue;
      content[0] == '*' ? start_section(content) : read_line(content);
    }
    end_section();
    if (!nodes_) text_.reject("there is no *Vertices line");
    if (!has_links_ && listed_ > 0 && listed_ < *nodes_) {
      text_.reject("the file ends after {} of its {} vertices; it is truncated", listed_, *nodes_);
    }
    if (relations_.size() > 1)
      builder_.remarks.note("its {} were read as one network",
                            counted(relations_.size(), "relation"));
  }

 private:
  enum class Section { none, vertices, pairs, lists, matrix, other };

  void start_section(std::string_view line) {
    end_section();
    const std::string word = lower(take_word(line));
    const std::string_view keyword = std::string_view(word).substr(0, word.find(':'));
    if (is_one_of(keyword, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"})) {
      section_ = Section::other;
    } else if (keyword == "*vertices" && section_ == Section::other) {
      return;
    } else if (is_one_of(keyword, {"*network", "*vertices"})) {
      if (nodes_) text_.reject("a second network starts here; a file may hold only one");
      section_ = Section::none;
      if (keyword == "*vertices") start_vertices(line);
    } else if (is_one_of(keyword, {"*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"})) {
      if (!nodes_) text_.reject("{} comes before *Vertices", word);
      has_links_ = true;
      section_ = keyword == "*matrix"        ? Section::matrix
                 : keyword.ends_with("list") ? Section::lists
                                             : Section::pairs;
      const bool edges =
          keyword.starts_with("*edges") || (keyword == "*matrix" && first_mode_ != 0);
      way_ = edges ? EdgeDirection::undirected : EdgeDirection::arc;
      cells_ = 0;
      // Such as *Arcs :2 "advice".
      const std::string rest = word.substr(keyword.size()) + " " + std::string(line);
      std::string_view after = trim(rest);
      if (after.starts_with(':')) {
        after.remove_prefix(1);
        note_relation(take_word(after));
      }
    } else {
      text_.reject("{} is not a section of a Pajek network", excerpt(word));
    }
  }

  void start_vertices(std::string_view line) {
    nodes_ = builder_.declared_count(take_word(line));
    builder_.declare_range(*nodes_);
    const std::string_view first_mode = take_word(line);
    if (parse_count(first_mode).value_or(0) != 0) first_mode_ = builder_.id(first_mode, *nodes_);
    if (first_mode_ != 0) builder_.remarks.details = "two-mode";
    section_ = Section::vertices;
  }

  [[nodiscard]] Node nodes() const { return nodes_.value_or(0); }
  [[nodiscard]] std::uint64_t columns() const { return nodes() - first_mode_; }
  [[nodiscard]] std::uint64_t matrix_size() const {
    return columns() * (first_mode_ != 0 ? first_mode_ : nodes());
  }

  void end_section() const {
    if (section_ == Section::matrix && cells_ < matrix_size()) {
      text_.reject("the matrix ends after {} of its {} entries; the file may be truncated",
                   with_commas(cells_), with_commas(matrix_size()));
    }
  }

  void read_line(std::string_view line) {
    if (section_ == Section::none) text_.reject("expected *Vertices, found {}", excerpt(line));
    if (section_ == Section::other) return;
    if (section_ == Section::matrix) return read_cells(line);
    if (section_ != Section::vertices) take_relation(line);
    const Node v = node(take_word(line));
    if (section_ == Section::vertices) return read_vertex(v, trim(line));
    if (section_ == Section::lists) {
      for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
        builder_.add(v, node(word), way_);
      }
      return;
    }
    const Node w = node(take_word(line));
    // Drawing attributes may follow the weight, or take its place.
    const std::string_view third = take_word(line);
    const bool drawing = !trim(line).empty() && !parse_local_number(third) && third.size() <= 4 &&
                         !is_one_of(lower(third), {"na", "n/a"});
    builder_.add(v, w, way_, drawing || third.starts_with('[') ? "" : third);
  }

  /// Removes the "2:" from "2: 1 3".
  void take_relation(std::string_view& line) {
    const std::size_t end = line.find_first_not_of("0123456789 \t");
    if (end == std::string_view::npos || line[end] != ':') return;
    const std::string_view relation = trim(line.substr(0, end));
    if (!parse_count(relation)) return;
    note_relation(relation);
    line.remove_prefix(end + 1);
  }

  void note_relation(std::string_view word) {
    if (const auto relation = parse_count(word)) relations_.insert(*relation);
  }

  /// Lists mark some nodes with a minus sign.
  [[nodiscard]] Node node(std::string_view word) const {
    if (section_ == Section::lists && word.starts_with('-')) word.remove_prefix(1);
    return builder_.id(word, nodes());
  }

  void read_vertex(Node v, std::string_view rest) {
    ++listed_;
    std::string_view name = rest;
    if (rest.starts_with('"')) {
      // A name may hold quotes of its own; the closing one comes before a blank.
      std::size_t end = rest.find('"', 1);
      while (end < rest.size() - 1 && !is_blank(rest[end + 1])) end = rest.find('"', end + 1);
      if (end == std::string_view::npos)
        text_.reject("a quote is never closed; the file may be truncated");
      name = rest.substr(1, end - 1);
      rest.remove_prefix(end + 1);
    } else {
      name = take_word(rest);
    }
    Position position;
    position.offer("x", take_word(rest));
    position.offer("y", take_word(rest));
    if (!name.empty() || position.point()) builder_.declare(std::to_string(v), name, position);
  }

  void read_cells(std::string_view line) {
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++cells_) {
      const auto value = parse_local_number(word);
      if (!value) text_.reject("expected a number, found {}", excerpt(word));
      if (cells_ == matrix_size())
        text_.reject("the matrix has more than its {} entries", with_commas(cells_));
      if (*value == 0) continue;
      builder_.add(static_cast<Node>(cells_ / columns() + 1),
                   static_cast<Node>(first_mode_ + cells_ % columns() + 1), way_, word);
    }
  }

  Section section_ = Section::none;
  EdgeDirection way_ = EdgeDirection::arc;
  std::optional<Node> nodes_;
  Node first_mode_ = 0;
  std::uint64_t listed_ = 0;
  std::uint64_t cells_ = 0;
  bool has_links_ = false;
  std::set<std::uint64_t> relations_;
};

}  // namespace

void read_pajek(GraphBuilder& builder) {
  PajekReader(builder).read();
}

}  // namespace betwixt
