// The first rows of a table, from which its kind and its layout are worked out.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "io/text/table.hpp"

namespace betwixt {

/// How the lines of one table are split.
struct Dialect {
  Delimiter delimiter = blanks;
  std::string strays = ",;|";  ///< other separators, which are dropped at the end of a row
  /// A line of this many fields is a row, even behind # or %. Set if the user has given the
  /// delimiter, or if all of the first column has such marks, as colours do.
  std::size_t width = 0;

  [[nodiscard]] bool is_marked_row(std::string_view line) const;
  [[nodiscard]] std::string_view without_strays(std::string_view line) const;
  void read(Row& row, std::string_view line, TextStream& stream) const {
    row.read(without_strays(line), stream, delimiter);
  }
};

struct SampleRow {
  Row fields;
  std::uint64_t last_line = 0;
  bool starts_quoted = false;
};

using SampleRows = std::span<const SampleRow>;

struct TableSample {
  /// Leaves the text to be read. The user's delimiter goes before this one, or else it finds one.
  TableSample(TextStream& text, std::size_t most_rows, std::optional<Delimiter> delimiter = {});

  /// Adds the layout to the note. Warns if `skip_rows` seems to be meant for another table.
  void describe(const TextStream& text, Remarks& remarks) const;

  Dialect dialect;
  std::vector<SampleRow> rows;  ///< without comments and empty rows
  SampleRow last_comment;       ///< before the first row, without its mark
  std::size_t empty_rows = 0;   ///< such as ",,"
  bool is_whole = false;        ///< whether the file has no other rows

 private:
  void split(TextStream& stream, std::size_t most_rows);
  void take_marked_rows(TextStream& text, std::size_t most_rows);
  [[nodiscard]] bool continues_matrix(std::string_view line) const;
  [[nodiscard]] bool mixes_tabs_and_spaces() const;

  bool has_late_comments_ = false;  ///< after the first row
};

template <class Test>
bool all_rows(SampleRows rows, const Test& test) {
  return std::ranges::all_of(rows, [&](const SampleRow& row) { return test(row.fields); });
}

template <class Test>
std::size_t count_rows(SampleRows rows, const Test& test) {
  return static_cast<std::size_t>(
      std::ranges::count_if(rows, [&](const SampleRow& row) { return test(row.fields); }));
}

/// The first column that is not empty all the way down.
std::size_t first_used_column(SampleRows rows);
/// The number of fields of the longest row.
std::size_t most_fields(SampleRows rows);
/// Whether the row has one field, which is no number.
bool is_title(const Row& row);
/// Whether a row that is mostly blank names groups of the columns that the row `below` it names.
bool names_groups(const Row& row, const Row& below);

/// For a note: "separated by tabs", or the sheet of a workbook.
std::string layout_in_words(const TextStream& text, const Dialect& dialect);

/// How well the first rows of a table fit a kind other than an edge list.
enum class Evidence : std::uint8_t {
  none,
  some,    ///< it is read as an edge list, with a warning
  likely,  ///< it is read as this kind, with a warning
  clear,
};

}  // namespace betwixt
