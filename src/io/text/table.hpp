// Rows of fields, as spreadsheets and scripts write them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/numbers.hpp"
#include "io/text/text_stream.hpp"

namespace betwixt {

/// The delimiter that stands for any run of spaces and tabs.
constexpr Delimiter blanks = ' ';
/// These are no characters. They stand for any run of tabs, where those only line up the columns;
/// for "::" between numbers, as in MovieLens; for a comma, a semicolon or a tab, whichever ends the
/// first field; and for a single space, where cells may be empty.
constexpr Delimiter tab_runs = 0x110000;
constexpr Delimiter two_colons = 0x110001;
constexpr Delimiter any_delimiter = 0x110002;
constexpr Delimiter one_space = 0x110003;

/// The fields of one row, without padding and quotes, and without empty ones at the end.
class Row {
 public:
  /// Returns false if a quote is still open at the end of `text`.
  bool split(std::string_view text, Delimiter delimiter);
  /// Splits `line`, reading on while a quote is open.
  void read(std::string_view line, TextStream& stream, Delimiter delimiter);

  /// Keeps the fields with these numbers, in this order. Past the first, they must ascend.
  void rearrange(std::span<const std::size_t> order);
  void prepend_empty_field() {
    fields_.insert(fields_.begin(), {0, 0});
    ++width_;
  }

  [[nodiscard]] std::size_t size() const { return fields_.size(); }
  /// The fields that are not empty.
  [[nodiscard]] std::size_t filled() const;
  /// With the empty fields at the end.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// Empty beyond the last field.
  std::string_view operator[](std::size_t index) const {
    if (index >= size()) return {};
    return std::string_view(text_).substr(fields_[index].first, fields_[index].second);
  }

 private:
  bool take_quoted(std::string_view& rest, Delimiter delimiter, bool& open);

  std::string text_;
  std::vector<std::pair<std::size_t, std::size_t>> fields_;
  std::size_t width_ = 0;
};

std::vector<std::string> fields_from(const Row& row, std::size_t first);

/// Whether all rows of the sample have the same number of fields, two or more, outside quotes.
bool has_equal_rows(std::string_view sample, Delimiter delimiter);
/// The only delimiter that gives equal rows, or else the one with the most rows that agree.
/// Excel's line "sep=;" settles it.
Delimiter find_delimiter(std::string_view sample);

/// That line, or the fence of a block of code in Markdown.
bool is_filler_line(std::string_view line);
/// Whether a line starts with # or %.
bool has_comment_mark(std::string_view line);

/// A field of CSV between quotes, with its own quotes doubled.
std::string in_quotes(std::string_view text);
/// The fields of one row of CSV, such as an option holds.
std::vector<std::string> split_list(std::string_view list);

/// A column's name in lower case, with only its letters and digits.
std::string column_key(std::string_view name);

/// The words and numbers of a name, in lower case: startStation_ID2 is start, station, id and 2.
std::vector<std::string> name_parts(std::string_view name);

/// A line without its padding, and without the empty cells that a spreadsheet adds to it.
std::string_view bare(std::string_view line);

enum class TableRole { unknown, edges, nodes };

/// What the name of a sheet, or of a file in an archive, says about the table in it.
struct NamedTable {
  TableRole role = TableRole::unknown;
  std::string subject;  ///< the other words that tell anything: "got" of "GoT-edges"
};

/// Goes by whole words, in any case; the last that names a role decides. `name` has no ending.
NamedTable named_table(std::string_view name);

}  // namespace betwixt
