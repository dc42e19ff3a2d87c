// The text formats. Each reads its file from draft.text into the draft.
#pragma once

#include <string>
#include <vector>

#include "io/draft.hpp"

namespace betwixt {

void read_edge_list(Draft& draft);
void read_konect(Draft& draft);
void read_matrix_market(Draft& draft);
void read_metis(Draft& draft);
void read_pajek(Draft& draft);

struct Format {
  std::string_view name;   ///< for --format
  std::string_view title;  ///< for messages
  void (*read)(Draft&);
};

std::vector<std::string> format_names();
/// Refuses a name that is no format.
Format format_named(const std::string& name);
/// By the start of the content, and where that does not tell, by the name.
Format detect_format(TextStream& text);

/// A line without its padding, and without the empty cells that a spreadsheet adds to it.
std::string_view bare(std::string_view line);

}  // namespace betwixt
