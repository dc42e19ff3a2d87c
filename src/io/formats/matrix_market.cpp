#include "io/formats/matrix_market.hpp"

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class MarketReader : public ReaderFor<GraphBuilder> {
 public:
  using ReaderFor::ReaderFor;

  void read() {
    builder_.refuse_weight_column();
    read_banner();
    while (const auto line = text_.line()) {
      const std::string_view content = bare(*line);
      if (content.empty()) continue;
      if (!has_comment_mark(content)) {
        sized_ ? read_entry(content) : read_first_line(content);
      } else if (!sized_) {
        last_comment_ = content.substr(1);
      }
    }
    if (!sized_) text_.reject("the size line is missing; the file may be truncated");
    if (entries_ < declared_) {
      text_.reject("the file ends after {} of its {} entries; it is truncated",
                   with_commas(entries_), with_commas(declared_));
    }
  }

 private:
  void read_banner() {
    std::string banner;
    while (banner.find("matrixmarket") == std::string::npos) {
      const auto line = text_.line();
      if (!line || !(bare(*line).empty() || has_comment_mark(*line))) {
        text_.reject(
            "expected the banner %%MatrixMarket; `format` edgelist reads a plain list of edges");
      }
      banner = lower(bare(*line));
    }
    auto parts = words(banner);
    parts.resize(5);
    if (parts[1] != "matrix" || !is_one_of(parts[2], {"coordinate", "array"}) ||
        !is_one_of(parts[3],
                   {"pattern", "real", "double", "integer", "unsigned-integer", "complex"}) ||
        !is_one_of(parts[4], {"general", "symmetric", "skew-symmetric", "hermitian"})) {
      text_.reject("the banner {} does not describe a matrix", excerpt(banner));
    }
    if (parts[3] == "complex" && builder_.options.weighted)
      text_.reject("complex values cannot be weights");
    dense_ = parts[2] == "array";
    valued_ = parts[3] != "pattern";
    way_ = parts[4] == "general" ? EdgeDirection::arc : EdgeDirection::symmetric;
    skips_diagonal_ = parts[4] == "skew-symmetric";
    builder_.remarks.details = fmt::format("{} {}", parts[3], parts[4]);
  }

  /// Some collections put the size line in a comment.
  void read_first_line(std::string_view line) {
    const auto hidden = words(last_comment_);
    const auto shown = words(line);
    const bool commented = !dense_ && hidden.size() == 3 && hidden != shown &&
                           std::all_of(hidden.begin(), hidden.end(), parse_count) &&
                           (shown.size() != 3 || (shown[0] != shown[1] && hidden[0] == hidden[1]));
    read_size(commented ? hidden : shown);
    if (commented) read_entry(line);
  }

  void read_size(const std::vector<std::string_view>& parts) {
    if (parts.size() != (dense_ ? 2 : 3) || !parse_count(parts.back())) {
      text_.reject("expected the numbers of rows, columns and entries");
    }
    rows_ = builder_.declared_count(parts[0]);
    columns_ = builder_.declared_count(parts[1]);
    if (rows_ != columns_) {
      if (way_ != EdgeDirection::arc) text_.reject("a symmetric matrix must be square");
      offset_ = rows_;
      way_ = EdgeDirection::unstated;
      builder_.remarks.details += fmt::format(", bipartite: column j is node {} + j", offset_);
    }
    builder_.declared_directed = way_ == EdgeDirection::arc;
    builder_.declare_range(
        builder_.declared_count(std::to_string(std::uint64_t{offset_} + columns_)));
    declared_ = dense_ ? std::uint64_t{rows_} * columns_ : parse_count(parts[2]).value_or(0);
    if (dense_ && way_ == EdgeDirection::symmetric) {
      declared_ = (skips_diagonal_ ? declared_ - rows_ : declared_ + rows_) / 2;
    }
    row_ = skips_diagonal_ ? 2 : 1;
    sized_ = true;
  }

  void read_entry(std::string_view line) {
    if (++entries_ > declared_) {
      text_.reject("there are more entries than the {} that the size line declares",
                   with_commas(declared_));
    }
    if (dense_) return read_cell(take_word(line));
    const Node row = builder_.id(take_word(line), rows_);
    const Node column = builder_.id(take_word(line), columns_);
    const std::string_view value = take_word(line);
    if (valued_ && value.empty()) text_.reject("the entry has no value; the file may be truncated");
    builder_.add(row, offset_ + column, way_, value);
  }

  /// A dense matrix comes column by column.
  void read_cell(std::string_view value) {
    const auto number = parse_local_number(value);
    if (!number) text_.reject("expected a number, found {}", excerpt(value));
    if (*number != 0) builder_.add(row_, offset_ + column_, way_, value);
    if (row_++ < rows_) return;
    ++column_;
    row_ = way_ != EdgeDirection::symmetric ? 1 : column_ + (skips_diagonal_ ? 1 : 0);
  }

  std::string last_comment_;
  bool dense_ = false;
  bool valued_ = false;
  bool skips_diagonal_ = false;
  bool sized_ = false;
  EdgeDirection way_ = EdgeDirection::arc;
  Node rows_ = 0;
  Node columns_ = 0;
  Node offset_ = 0;
  Node row_ = 1;
  Node column_ = 1;
  std::uint64_t declared_ = 0;
  std::uint64_t entries_ = 0;
};

}  // namespace

void read_matrix_market(GraphBuilder& builder) {
  MarketReader(builder).read();
}

}  // namespace betwixt
