#include "io/formats/ucinet.hpp"

#include "io/formats/cells.hpp"
#include "io/formats/ucinet_nodes.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using DlLayout = DlHeader::Layout;

/// UCINET writes 1E+38 for a missing value.
bool is_dl_missing(const std::string& word) {
  const double value = word.size() > 3 ? parse_real(word).value_or(0) : 0;
  return value >= 1e37 && value < 2e38;
}

bool ends_dl_matrix(const DlWord& word) {
  return !word.quoted && (word.text == "!" || word.text == "|");
}

/// Which of the file's matrices is read, from 0.
Node chosen_matrix(GraphBuilder& builder, const DlHeader::Side& matrices) {
  const std::string& wanted = builder.options.sheet;
  std::vector<std::string> names;
  names.reserve(matrices.labels.size());
  for (const std::string& label : matrices.labels) names.push_back(excerpt(label));
  const std::string choices =
      names.empty() ? fmt::format("1 to {}", matrices.count) : listed(names);
  if (wanted.empty()) {
    if (matrices.count > 1) {
      builder.remarks.warn("only the first of its {} matrices was read; `sheet` picks from {}",
                           matrices.count, choices);
    }
    return 0;
  }
  std::uint64_t number = parse_count(wanted).value_or(0);
  for (std::size_t i = names.size(); i-- > 0;) {
    if (lower(matrices.labels[i]) == lower(wanted)) number = i + 1;
  }
  if (number < 1 || number > matrices.count)
    builder.text.reject("there is no matrix {}; `sheet` picks from {}", excerpt(wanted), choices);
  builder.remarks.detail("matrix " + (names.empty() ? std::to_string(number) : names[number - 1]));
  return static_cast<Node>(number - 1);
}

/// Reads fullmatrix, upperhalf and lowerhalf, whose rows need not keep to lines.
class DlMatrixReader : public ReaderFor<GraphBuilder> {
 public:
  DlMatrixReader(GraphBuilder& builder, const DlHeader& header)
      : ReaderFor(builder),
        header_(header),
        rows_(builder, header.rows),
        columns_(builder, header.columns),
        cells_(builder),
        words_(header.first_data) {}

  void read() {
    if (is_half() && header_.rows.count != header_.columns.count)
      text_.reject("half a matrix needs as many rows as columns");
    const Node chosen = chosen_matrix(builder_, header_.matrices);
    for (Node matrix = 0; matrix < header_.matrices.count; ++matrix) read_matrix(matrix == chosen);
    if (has_word()) {
      text_.reject("the data go on with {}, after the {} that the header declares",
                   excerpt(words_[next_].text), size_in_words());
    }
    finish();
  }

 private:
  [[nodiscard]] bool is_half() const { return header_.layout != DlLayout::full; }

  [[nodiscard]] std::string size_in_words() const {
    const Node matrices = header_.matrices.count;
    return fmt::format("{}{} and {}", matrices > 1 ? fmt::format("{} matrices of ", matrices) : "",
                       counted(header_.rows.count, "row"),
                       counted(header_.columns.count, "column"));
  }

  bool has_word() {
    for (;;) {
      while (next_ < words_.size() && ends_dl_matrix(words_[next_])) ++next_;
      if (next_ < words_.size()) return true;
      const auto line = text_.line();
      if (!line) return false;
      words_ = dl_words(*line, text_, false, true);
      next_ = 0;
    }
  }

  const std::string& take() {
    if (!has_word()) {
      text_.reject("the data end before the {} that the header declares; the file may be truncated",
                   size_in_words());
    }
    return words_[next_++].text;
  }

  void read_matrix(bool keep) {
    const Node width = header_.columns.count;
    if (header_.matrices.embedded) take();
    if (keep && header_.rows.embedded) rows_.forget_labels();
    if (keep && header_.columns.embedded) columns_.forget_labels();
    for (Node column = 0; header_.columns.embedded && column < width; ++column) {
      const std::string& label = take();
      if (keep) columns_.add_label(label);
    }
    for (Node row = 0; row < header_.rows.count; ++row) {
      if (header_.rows.embedded) {
        const std::string& label = take();
        if (keep) rows_.add_label(label);
      }
      const Node end = header_.layout == DlLayout::lower ? row + 1 : width;
      for (Node column = header_.layout == DlLayout::upper ? row : 0; column < end; ++column) {
        if (column == row && !header_.diagonal) continue;
        const std::string& word = take();
        if (keep) add_cell(row, column, word);
      }
    }
  }

  void add_cell(Node row, Node column, const std::string& word) {
    if (is_dl_missing(word)) return cells_.add(row, column, "NA");
    cells_.add(row, column, word);
    if (is_half() && row != column && is_number(word)) cells_.add(column, row, word);
  }

  /// The row that has each column's label; or nothing, if they are not the same labels.
  [[nodiscard]] Buffer<Node> rows_of_columns() const {
    Buffer<Node> places;
    std::vector<bool> taken(rows_.size());
    for (Node v = 0; v < columns_.size(); ++v) {
      const std::string label(columns_.label(v));
      const auto row = rows_.label(v) == label ? v : rows_.find(label);
      if (!row || taken[*row]) return {};
      taken[*row] = true;
      places.push_back(*row);
    }
    return places;
  }

  void finish() {
    const bool labelled = rows_.has_labels() && columns_.has_labels();
    const bool same_size = rows_.size() == columns_.size();
    const Buffer<Node> places = labelled && same_size ? rows_of_columns() : Buffer<Node>();
    const bool stated = header_.square || is_half();
    if (!same_size || (labelled && places.empty() && !stated)) {
      const DlLabels labels(builder_, rows_, columns_);
      return cells_.finish_two_mode([&](Node v) { return labels.row(v); },
                                    [&](Node v) { return labels.column(v); });
    }
    if (places.empty() && (labelled || !stated)) {
      builder_.remarks.warn(
          "the rows and the columns were read as the same nodes{}; for two kinds of node, the "
          "header needs nr, nc and other labels for the columns",
          labelled ? ", though their labels differ" : "");
    }
    cells_.move([&](Edge cell) {
      return places.empty() || is_half() ? cell : Edge{cell.tail, places[cell.head]};
    });
    const DlSide& nodes = rows_.has_labels() ? rows_ : columns_;
    const DlLabels labels(builder_, nodes, nodes);
    cells_.finish_square(nodes.size(), [&](Node v) { return labels.row(v); });
  }

  const DlHeader& header_;
  DlSide rows_;
  DlSide columns_;
  Cells cells_;
  std::vector<DlWord> words_;  ///< of one line
  std::size_t next_ = 0;
};

/// Reads the edge lists and node lists, which have a node's ties on one line.
class DlListReader : public ReaderFor<GraphBuilder> {
 public:
  DlListReader(GraphBuilder& builder, const DlHeader& header)
      : ReaderFor(builder),
        header_(header),
        two_mode_(header.two_mode || header.rows.count != header.columns.count),
        rows_(builder, two_mode_ ? header.rows : both_sides(header)),
        own_columns_(builder, two_mode_ ? header.columns : DlHeader::Side()),
        columns_(two_mode_ ? own_columns_ : rows_),
        chosen_(chosen_matrix(builder, header.matrices)) {}

  void read() {
    read_line(header_.first_data);
    while (const auto line = text_.line()) {
      if (!header_.rows.embedded && has_comment_mark(*line)) continue;
      read_line(dl_words(*line, text_, false, header_.layout == DlLayout::edges));
    }
    if (matrix_ + 1 < header_.matrices.count) {
      text_.reject(
          "the data end after {} of {} matrices, which a line with ! parts; the file may be "
          "truncated",
          matrix_ + 1, header_.matrices.count);
    }
    if (matrix_ < header_.matrices.count) end_matrix();
    finish();
  }

 private:
  struct Tie {
    Edge ends;
    std::uint64_t line;
  };

  static DlHeader::Side both_sides(const DlHeader& header) {
    DlHeader::Side side = header.rows.labels.empty() ? header.columns : header.rows;
    side.embedded = header.rows.embedded || header.columns.embedded;
    return side;
  }

  void end_matrix() {
    if (header_.layout == DlLayout::counted_lists && row_ < header_.rows.count) {
      text_.reject("the data end after {} of {}; the file may be truncated", with_commas(row_),
                   counted(header_.rows.count, "row"));
    }
    row_ = 0;
  }

  void read_line(std::span<const DlWord> line) {
    if (line.empty()) return;
    const bool last = ends_dl_matrix(line.back());
    if (last) line = line.first(line.size() - 1);
    if (!line.empty()) {
      if (matrix_ >= header_.matrices.count)
        text_.reject("another matrix starts here, and nm in the header does not count it");
      header_.layout == DlLayout::edges ? read_edge(line) : read_list(line);
    }
    if (!last || matrix_ >= header_.matrices.count) return;
    end_matrix();
    ++matrix_;
  }

  void read_edge(std::span<const DlWord> line) {
    if (line.size() > 3) {
      text_.reject("expected two nodes and a value, found {}; a label with a blank needs quotes",
                   counted(line.size(), "word"));
    }
    const Node tail = rows_.number(line[0].text);
    if (line.size() == 1) {
      // A node alone has no ties.
      if (text_.unterminated()) text_.reject("a node is missing; the file may be truncated");
      return;
    }
    const Node head = columns_.number(line[1].text);
    const std::string value = line.size() == 3 ? line[2].text : "";
    const bool missing = is_dl_missing(value) || is_one_of(lower(value), {"na", "nan", "."});
    const auto number = parse_local_number(value);
    if (!value.empty() && !missing && !number) {
      text_.reject("expected a value after two nodes, found {}; a label with a blank needs quotes",
                   excerpt(value));
    }
    if (!missing && number != 0.0) return add(tail, head, value);
    if (matrix_ == chosen_ && (two_mode_ || tail != head)) ++no_ties_;
  }

  void read_list(std::span<const DlWord> line) {
    Node tail = row_;
    if (header_.layout == DlLayout::lists) {
      tail = rows_.number(line[0].text);
    } else if (header_.rows.embedded || row_++ == header_.rows.count ||
               parse_count(line[0].text) != line.size() - 1) {
      text_.reject("nodelist1b has a line for each of its {}: a count, and that many numbers",
                   counted(header_.rows.count, "node"));
    }
    for (const DlWord& word : line.subspan(1)) {
      // Zeros fill the rows of a table to one length.
      if (word.text != "0" || header_.columns.embedded) add(tail, columns_.number(word.text), "");
    }
  }

  void add(Node tail, Node head, std::string_view value) {
    if (matrix_ != chosen_) return;
    ties_.push_back({{tail, head}, text_.line_number});
    values_.push_back(value);
  }

  void finish() {
    if (ties_.empty() && no_ties_ == 0) builder_.remarks.warn("no ties follow the word data:");
    if (no_ties_ > 0)
      builder_.remarks.note("{} with a value of 0 or none read as no edge",
                            counted(no_ties_, "pair"));
    rows_.check_count();
    if (two_mode_) {
      columns_.check_count();
      builder_.remarks.detail("two-mode");
    }
    builder_.declared_directed = !two_mode_;
    const DlLabels labels(builder_, rows_, columns_);
    for (std::size_t i = 0; i < ties_.size(); ++i) {
      text_.line_number = ties_[i].line;
      builder_.add(labels.row(ties_[i].ends.tail), labels.column(ties_[i].ends.head),
                   two_mode_ ? EdgeDirection::unstated : EdgeDirection::arc, values_[i]);
    }
  }

  const DlHeader& header_;
  bool two_mode_;
  DlSide rows_;
  DlSide own_columns_;
  DlSide& columns_;
  Node chosen_;
  Node matrix_ = 0;
  Node row_ = 0;
  Buffer<Tie> ties_;  ///< held until all the labels are known
  TextList values_;
  std::uint64_t no_ties_ = 0;
};

}  // namespace

bool looks_like_ucinet(std::string_view sample) {
  while (!sample.empty() && has_comment_mark(sample)) take_line(sample = trim(sample));
  const std::string start = lower(trim(sample).substr(0, 400));
  if (!start.starts_with("dl")) return false;
  std::string plain = start;
  std::ranges::replace_if(
      plain, [](char c) { return std::string_view("\n,;=:").find(c) != std::string_view::npos; },
      ' ');
  const auto parts = words(plain);
  if (parts.size() < 3 || parts[0] != "dl" || !is_dl_keyword(parts[1])) return false;
  // "dl n 5" could be an edge with its weight, but not on a line of its own or before these words.
  const std::string_view first_line = std::string_view(start).substr(0, start.find('\n'));
  if (bare(first_line) == "dl" || first_line.find('=') != std::string_view::npos) return true;
  const std::string rest = lower(sample);
  return rest.find("data:") != std::string::npos ||
         (parts.size() > 3 && is_one_of(parts[3], {"format", "labels", "nc", "nm", "data"}) &&
          parse_count(parts[2]));
}

void read_ucinet(GraphBuilder& builder) {
  builder.refuse_weight_column();
  builder.text.longest_line = 64 * mebibyte;
  const DlHeader header = read_dl_header(builder);
  header.is_matrix() ? DlMatrixReader(builder, header).read()
                     : DlListReader(builder, header).read();
}

}  // namespace betwixt
