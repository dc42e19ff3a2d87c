// Numbers distinct texts in the order in which they first come.
#pragma once

#include <array>

#include "graph/labels.hpp"

namespace betwixt {

class NameTable {
 public:
  /// The text's number, which is size() - 1 if it is new.
  Node number(std::string_view text);
  [[nodiscard]] std::optional<Node> find(std::string_view text) const;
  [[nodiscard]] Node size() const { return static_cast<Node>(texts_.size()); }
  std::string_view operator[](Node number) const { return texts_[number]; }

  /// The texts as labels: integers if all are plain integers. `places` gets each number's node.
  [[nodiscard]] Labels sorted(Buffer<Node>& places) const;

 private:
  /// A short text itself, so that finding it misses the cache once and not three times; or else its
  /// hash, which spares most comparisons. The last byte is the length, or 12 for a hash.
  using Key = std::array<char, 12>;
  struct Cell {
    Key key;
    Node number;  ///< plus one; 0 for an empty cell
  };
  /// The cell that has the text, or the empty one where it belongs; and the text's key.
  [[nodiscard]] std::pair<std::size_t, Key> place_of(std::string_view text) const;

  TextList texts_;
  Buffer<Cell> cells_{1024};
};

}  // namespace betwixt
