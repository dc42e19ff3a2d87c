// What a DL file says before its data.
#pragma once

#include <string>
#include <vector>

#include "io/formats/graph_builder.hpp"

namespace betwixt {

struct DlWord {
  std::string text;
  bool quoted = false;
  char after = '\0';  ///< the strongest separator that follows: ':', '=', ',' or ' '; 0 at the end
};

/// Blanks, commas and semicolons part the words, and in a header also '=' and a keyword's ':'.
/// With `decimal_commas`, a comma between digits stays where the blanks show that it may.
std::vector<DlWord> dl_words(std::string_view line, const TextStream& stream, bool header,
                             bool decimal_commas = false);

struct DlHeader {
  enum class Layout { full, upper, lower, edges, lists, counted_lists };

  /// The rows, or the columns.
  struct Side {
    Node count = 0;
    std::vector<std::string> labels;
    bool embedded = false;  ///< the data have labels
  };

  Layout layout = Layout::full;
  Side rows;
  Side columns;
  bool square = false;    ///< it gave n, not nr and nc
  bool two_mode = false;  ///< the format says so
  bool diagonal = true;
  Side matrices{.count = 1};
  std::vector<DlWord> first_data;  ///< on the line of "data:"

  [[nodiscard]] bool is_matrix() const { return layout <= Layout::lower; }
};

/// Reads up to and including the line with "data:".
DlHeader read_dl_header(GraphBuilder& builder);

/// Whether a word in lower case starts a phrase of a header.
bool is_dl_keyword(std::string_view word);

}  // namespace betwixt
