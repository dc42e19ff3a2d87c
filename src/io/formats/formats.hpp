// The text formats. Each reads its file from draft.text into the draft.
#pragma once

#include <string>
#include <vector>

#include "io/formats/draft.hpp"

namespace betwixt {

/// A node or an edge, in formats that give its attributes one at a time.
struct Item {
  std::string tail{};  ///< a node's id
  std::string head{};
  std::string name{};
  std::string weight{};
  int weight_rank = 0;
  Way way = Way::undirected;

  void offer_weight(int rank, std::string_view value) {
    if (rank <= weight_rank) return;
    weight_rank = rank;
    weight = value;
  }
  void declare_in(Draft& draft) const {
    if (tail.empty()) draft.text.reject("a node has no id");
    draft.declare(tail, name);
  }
  void add_to(Draft& draft) const {
    if (tail.empty() || head.empty()) draft.text.reject("an edge lacks its source or its target");
    draft.add(tail, head, way, weight);
  }
};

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
