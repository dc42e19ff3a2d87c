#include "api/numbering.hpp"

#include <bit>

#include "io/text/name_table.hpp"
#include "support/error.hpp"
#include "support/interruption.hpp"

namespace betwixt {
namespace {

using LabelLists = std::initializer_list<std::span<std::int64_t>>;

template <class Visitor>
void each_label(LabelLists lists, const Visitor& visit) {
  constexpr std::size_t range = 1U << 16U;
  for (const std::span<std::int64_t> list : lists) {
    for (std::size_t first = 0; first < list.size(); first += range) {
      for (std::int64_t& label : list.subspan(first, std::min(range, list.size() - first)))
        visit(label);
      allow_interruption(range);
    }
  }
}

/// For labels that lie close enough together for an array.
Labels number_close_ones(LabelLists lists, std::int64_t least, std::uint64_t spread) {
  Buffer<Node> nodes(spread + 1);
  const auto node_of = [&](std::int64_t label) -> Node& {
    return nodes[static_cast<std::size_t>(label - least)];
  };
  each_label(lists, [&](std::int64_t label) { node_of(label) = 1; });
  Labels labels;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (std::exchange(nodes[i], labels.size()) != 0)
      labels.numbers.push_back(least + static_cast<std::int64_t>(i));
  }
  if (labels.numbers.size() > max_nodes) refuse("a graph can have at most {} nodes", max_nodes);
  each_label(lists, [&](std::int64_t& label) { label = node_of(label); });
  return labels;
}

Labels number_scattered_ones(LabelLists lists) {
  struct Occurrence {
    std::int64_t label;
    Node turn;
  };
  Buffer<Occurrence> occurrences;
  NameTable table;
  each_label(lists, [&](std::int64_t& label) {
    const auto bytes = std::bit_cast<std::array<char, sizeof label>>(label);
    const Node turn = table.number({bytes.data(), bytes.size()});
    if (turn == occurrences.size()) occurrences.push_back({label, turn});
    label = turn;
  });
  std::ranges::sort(occurrences, {}, &Occurrence::label);
  Labels labels;
  Buffer<Node> nodes(occurrences.size());
  for (const auto [label, turn] : occurrences) {
    nodes[turn] = labels.size();
    labels.numbers.push_back(label);
  }
  each_label(lists, [&](std::int64_t& turn) { turn = nodes[static_cast<std::size_t>(turn)]; });
  return labels;
}

}  // namespace

Labels number_integers(LabelLists lists) {
  std::int64_t least = INT64_MAX;
  std::int64_t most = INT64_MIN;
  std::uint64_t count = 0;
  each_label(lists, [&](std::int64_t label) {
    least = std::min(least, label);
    most = std::max(most, label);
    ++count;
  });
  if (count == 0) return {};
  const std::uint64_t spread = static_cast<std::uint64_t>(most) - static_cast<std::uint64_t>(least);
  return spread <= 4 * count + 4096 ? number_close_ones(lists, least, spread)
                                    : number_scattered_ones(lists);
}

}  // namespace betwixt
