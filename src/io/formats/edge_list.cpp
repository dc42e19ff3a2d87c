#include "io/formats/edge_list.hpp"

#include "io/formats/edge_layout.hpp"
#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Takes a plain integer of up to nine digits off the front of `text`.
bool take_small_integer(std::string_view& text, Node& value) {
  std::size_t length = 0;
  for (value = 0; length < text.size() && is_digit(text[length]); ++length) {
    value = value * 10 + static_cast<Node>(text[length] - '0');
  }
  if (length == 0 || length > 9 || (length > 1 && text[0] == '0')) return false;
  text.remove_prefix(length);
  return true;
}

class EdgeListReader {
 public:
  explicit EdgeListReader(Draft& draft)
      : draft_(draft), text_(draft.text), layout_(find_edge_layout(draft)) {}

  void read() {
    const bool simple = layout_.source == 0 && layout_.target == 1 && layout_.weight == 2 &&
                        layout_.type == EdgeLayout::absent;
    const std::uint64_t first_data_line = text_.line_number + layout_.skipped_lines + 1;
    while (const auto line = text_.line()) {
      const bool is_data = text_.line_number >= first_data_line;
      if (is_data && simple && !text_.unterminated() && read_numbers(*line)) continue;
      if (layout_.is_comment(*line)) {
        read_comment(*line);
      } else if (is_data && !is_separator_line(*line)) {
        read_row(*line);
      }
    }
    // Some SNAP files count each edge once and list it twice; none lists fewer than it counts.
    if (draft_.edges() < declared_edges_) {
      draft_.remarks.warnings.push_back(
          fmt::format("a comment counts {}, and the file has {}; is it truncated?",
                      counted(declared_edges_, "edge"), with_commas(draft_.edges())));
    }
  }

 private:
  /// The usual row of a large file: two small integers, and perhaps a number.
  bool read_numbers(std::string_view line) {
    const auto take_delimiter = [&] {
      const bool found =
          !line.empty() &&
          (layout_.delimiter == blanks ? is_blank(line[0]) : line[0] == layout_.delimiter);
      if (found) line.remove_prefix(1);
      return found;
    };
    Node tail = 0;
    Node head = 0;
    if (!take_small_integer(line, tail) || !take_delimiter() || !take_small_integer(line, head)) {
      return false;
    }
    if (!line.empty() &&
        (layout_.named_columns == 2 || !take_delimiter() ||
         !std::all_of(line.begin(), line.end(), [](char c) { return is_digit(c) || c == '.'; }))) {
      return false;
    }
    fewest_fields_ = std::min<std::size_t>(fewest_fields_, line.empty() ? 2 : 3);
    draft_.add(tail, head, Way::unstated, line);
    return true;
  }

  void read_comment(std::string_view line) {
    if (draft_.edges() > 0) return;
    const std::string comment = lower(line);
    if (comment.starts_with("# directed") && !draft_.options.directed) {
      draft_.remarks.notes.emplace_back(
          "a comment calls it directed, as SNAP also calls undirected graphs; --directed reads it "
          "so");
    }
    const std::size_t at = comment.find(" edges: ");
    if (comment.starts_with("# nodes:") && at != std::string::npos) {
      std::string_view rest = std::string_view(comment).substr(at + 8);
      declared_edges_ = parse_count(take_word(rest)).value_or(0);
    }
  }

  void read_row(std::string_view line) {
    const bool complete = line.ends_with(layout_.delimiter) && layout_.delimiter != blanks;
    row_.read(line, text_, layout_.delimiter);
    if (row_.size() == 0) return;
    const std::string_view tail = row_[layout_.source];
    const std::string_view head = row_[layout_.target];
    if (tail.empty() || head.empty()) {
      text_.reject("expected two nodes, found {}{}", excerpt(line),
                   text_.unterminated() ? "; the file may be truncated" : "");
    }
    if (text_.unterminated() && !complete && draft_.edges() > 1 && row_.size() < fewest_fields_) {
      text_.reject("the last row has {}, fewer than any other; the file seems to be truncated",
                   counted(row_.size(), "field"));
    }
    if (layout_.named_columns != 0 && row_.size() > layout_.named_columns &&
        layout_.delimiter == ',' &&
        std::max({layout_.source, layout_.target, draft_.options.weighted ? layout_.weight : 0}) +
                1 >=
            layout_.named_columns) {
      text_.reject("the row has {} fields and the header has {}; a field with a comma needs quotes",
                   row_.size(), layout_.named_columns);
    }
    fewest_fields_ = std::min(fewest_fields_, row_.size());
    // Joined files repeat their header.
    if (layout_.named_columns != 0 && lower(tail) == "source" && lower(head) == "target") return;
    draft_.add(tail, head, way(), weight());
  }

  [[nodiscard]] Way way() const {
    const std::string type = lower(row_[layout_.type]);
    if (type == "directed" || layout_.arrows) return Way::arc;
    return is_one_of(type, {"undirected", "mutual"}) ? Way::undirected : Way::unstated;
  }

  [[nodiscard]] std::string_view weight() const {
    const std::string_view field = row_[layout_.weight];
    if (layout_.delimiter != blanks) return field;
    if (field.starts_with('#')) return {};
    if (!field.starts_with('{')) return field;
    // NetworkX writes {'weight': 2.5, 'colour': 'red'}.
    for (std::size_t i = layout_.weight; i < row_.size(); ++i) {
      if (row_[i].ends_with(':') && draft_.weights.source.rank(row_[i]) > 0) {
        return row_[i + 1].substr(0, row_[i + 1].find_first_of(",}"));
      }
    }
    return {};
  }

  Draft& draft_;
  TextStream& text_;
  EdgeLayout layout_;
  Row row_;
  std::size_t fewest_fields_ = SIZE_MAX;
  std::uint64_t declared_edges_ = 0;
};

}  // namespace

void read_edge_list(Draft& draft) {
  EdgeListReader(draft).read();
}

}  // namespace betwixt
