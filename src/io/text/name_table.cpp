#include "io/text/name_table.hpp"

#include <xxhash.h>

#include <numeric>

#include "graph/build.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {

NameTable::Cell& NameTable::cell_for(std::string_view text) {
  const std::uint64_t hash = XXH3_64bits(text.data(), text.size());
  const auto tag = static_cast<std::uint32_t>(hash >> 32U);
  for (std::uint64_t at = hash;; ++at) {
    Cell& cell = cells_[at & (cells_.size() - 1)];
    if (cell.number == 0) cell.tag = tag;
    if (cell.number == 0 || (cell.tag == tag && texts_[cell.number - 1] == text)) return cell;
  }
}

Node NameTable::number(std::string_view text) {
  Cell& cell = cell_for(text);
  if (cell.number != 0) return cell.number - 1;
  if (size() == max_nodes) refuse("a graph can have at most {} nodes", with_commas(max_nodes));
  texts_.push_back(text);
  cell.number = size();
  if (texts_.size() * 2 > cells_.size()) {
    cells_ = Buffer<Cell>(cells_.size() * 2);
    for (Node i = 0; i < size(); ++i) cell_for(texts_[i]).number = i + 1;
  }
  return size() - 1;
}

Labels NameTable::sorted(Buffer<Node>& places) const {
  Buffer<std::int64_t> numbers;
  for (Node i = 0; i < size(); ++i) {
    const auto value = parse_plain_integer(texts_[i]);
    if (!value) break;
    numbers.push_back(*value);
  }
  Buffer<Node> order(size());
  std::iota(order.begin(), order.end(), Node{0});
  Labels labels;
  if (numbers.size() == size()) {
    std::sort(order.begin(), order.end(), [&](Node a, Node b) { return numbers[a] < numbers[b]; });
    for (const Node i : order) labels.numbers.push_back(numbers[i]);
  } else {
    std::sort(order.begin(), order.end(), [&](Node a, Node b) { return texts_[a] < texts_[b]; });
    for (const Node i : order) labels.texts.push_back(texts_[i]);
  }
  places = places_in(order, size());
  return labels;
}

}  // namespace betwixt
