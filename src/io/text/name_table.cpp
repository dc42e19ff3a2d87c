#include "io/text/name_table.hpp"

#include <xxhash.h>

#include <cstring>
#include <numeric>

#include "graph/build.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {

std::pair<std::size_t, NameTable::Key> NameTable::place_of(std::string_view text) const {
  const std::uint64_t hash = XXH3_64bits(text.data(), text.size());
  Key key{};
  const bool is_short = text.size() < key.size();
  if (is_short) {
    std::copy(text.begin(), text.end(), key.begin());
  } else {
    std::memcpy(key.data(), &hash, sizeof hash);
  }
  key.back() = static_cast<char>(std::min(text.size(), key.size()));
  for (std::uint64_t at = hash;; ++at) {
    const std::size_t place = at & (cells_.size() - 1);
    const Cell& cell = cells_[place];
    if (cell.number == 0 || (std::memcmp(cell.key.data(), key.data(), key.size()) == 0 &&
                             (is_short || texts_[cell.number - 1] == text))) {
      return {place, key};
    }
  }
}

std::optional<Node> NameTable::find(std::string_view text) const {
  const Node number = cells_[place_of(text).first].number;
  return number == 0 ? std::nullopt : std::optional(number - 1);
}

Node NameTable::number(std::string_view text) {
  const auto [place, key] = place_of(text);
  if (cells_[place].number != 0) return cells_[place].number - 1;
  if (size() == max_nodes) refuse("a graph can have at most {} nodes", with_commas(max_nodes));
  texts_.push_back(text);
  cells_[place] = {key, size()};
  if (texts_.size() * 2 > cells_.size()) {
    cells_ = Buffer<Cell>(cells_.size() * 2);
    for (Node i = 0; i < size(); ++i) {
      const auto [new_place, its_key] = place_of(texts_[i]);
      cells_[new_place] = {its_key, i + 1};
    }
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
