#include "analysis/matching.hpp"

#include <unordered_map>

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using Keyed = std::vector<std::pair<std::uint64_t, double>>;

/// The nodes of one list, by their labels or by their names.
class Directory {
 public:
  Directory(const Labels& labels, bool by_name) : labels_(labels), by_name_(by_name) {
    for (Node v = 0; by_name && v < labels.names.size(); ++v) {
      const auto [entry, is_new] = named_.emplace(labels.names[v], v);
      if (!is_new || labels.names[v].empty()) entry->second = no_node;
    }
  }

  [[nodiscard]] Node size() const { return labels_.size(); }
  /// Nothing for a name that is missing, or that several nodes have.
  [[nodiscard]] std::optional<std::string> text_of(Node v) const {
    if (!by_name_) return labels_[v];
    if (labels_.names.empty() || named_.at(labels_.names[v]) != v) return std::nullopt;
    return std::string(labels_.names[v]);
  }
  /// An export guards formulas with an apostrophe, and either side may be one.
  [[nodiscard]] Node find(const std::string& text, Node likely) const {
    if (likely < size() && text_of(likely) == text) return likely;
    Node found = find_exactly(text);
    if (found == no_node && text.starts_with('\'') && is_formula(text.substr(1)))
      found = find_exactly(text.substr(1));
    return found == no_node && is_formula(text) ? find_exactly("'" + text) : found;
  }

 private:
  [[nodiscard]] Node find_exactly(const std::string& text) const {
    if (!by_name_) return labels_.find(text).value_or(no_node);
    const auto found = named_.find(text);
    return found == named_.end() ? no_node : found->second;
  }

  const Labels& labels_;
  bool by_name_;
  std::unordered_map<std::string_view, Node> named_;
};

struct Pairing {
  Buffer<Node> nodes;  ///< the reference's for each of the other's, or no_node
  Node count = 0;

  Pairing(const Directory& from, const Directory& to) {
    for (Node v = 0; v < from.size(); ++v) {
      const auto text = from.text_of(v);
      nodes.push_back(text ? to.find(*text, v) : no_node);
      count += nodes[v] != no_node ? 1U : 0U;
    }
  }
};

/// Files often number their nodes afresh, so where both have names, those have the last word.
bool names_overrule(const Pairing& by_label, const Pairing& by_name, Node smaller) {
  for (Node v = 0; v < by_name.nodes.size() && 2 * Arc{by_name.count} > smaller; ++v) {
    if (by_name.nodes[v] != no_node && by_name.nodes[v] != by_label.nodes[v]) return true;
  }
  return false;
}

Buffer<Node> pair_nodes(const Scored& other, const Scored& reference, const Notes& notes) {
  const Labels& from = other.labels;
  const Labels& to = reference.labels;
  Pairing by_label({from, false}, {to, false});
  const bool one_graph = !other.fingerprint.empty() && other.fingerprint == reference.fingerprint;
  if (one_graph || (from.names.empty() && to.names.empty())) return std::move(by_label.nodes);

  Pairing by_name({from, !from.names.empty()}, {to, !to.names.empty()});
  bool takes_names = by_name.count > by_label.count;
  const Scored& unnamed = from.names.empty() ? other : reference;
  if (!from.names.empty() && !to.names.empty()) {
    takes_names |= names_overrule(by_label, by_name, std::min(from.size(), to.size()));
  } else if (by_name.count == by_label.count &&
             !std::ranges::equal(by_name.nodes, by_label.nodes)) {
    takes_names = unnamed.key == Scored::Key::names;
    if (unnamed.key == Scored::Key::unknown) {
      notes.warn(
          "the nodes of {} were matched as labels, and fit the names of other nodes as well. In a "
          "table, a header that ends in id or in name settles it",
          unnamed.name);
    }
  }
  if (takes_names) notes.note("{} and {} are matched by name", reference.name, other.name);
  return std::move((takes_names ? by_name : by_label).nodes);
}

/// Sorted by item. `nodes` is empty for the reference itself.
Keyed keyed(const Scored& scored, std::span<const Node> nodes, bool directed,
            std::string& stranger) {
  Keyed list;
  for (std::size_t i = 0; i < scored.items.size(); ++i) {
    auto [a, b] = scored.items[i];
    if (!nodes.empty() && (nodes[a] == no_node || nodes[b] == no_node)) {
      if (stranger.empty())
        stranger = ", such as " + excerpt(scored.labels[nodes[a] == no_node ? a : b]);
      continue;
    }
    if (!nodes.empty()) std::tie(a, b) = std::pair(nodes[a], nodes[b]);
    if (!directed && b < a) std::swap(a, b);
    list.emplace_back(std::uint64_t{a} << 32U | b, scored.values[i]);
  }
  if (!std::is_sorted(list.begin(), list.end())) std::sort(list.begin(), list.end());
  if (std::adjacent_find(list.begin(), list.end(), [](const auto& x, const auto& y) {
        return x.first == y.first;
      }) != list.end()) {
    refuse("{} has two scores for one item{}", scored.name,
           directed ? "" : "; the other file's edges have no direction");
  }
  return list;
}

}  // namespace

Matched match(const Scored& reference, const Scored& other, const Notes& notes) {
  const bool directed = reference.directed && other.directed;
  std::string stranger;
  const Keyed left = keyed(reference, {}, directed, stranger);
  const Keyed right = keyed(other, pair_nodes(other, reference, notes), directed, stranger);
  Matched matched;
  auto next = right.begin();
  for (const auto& [key, value] : left) {
    while (next != right.end() && next->first < key) ++next;
    if (next == right.end() || next->first != key) continue;
    matched.reference.push_back(value);
    matched.other.push_back(next->second);
  }
  const std::size_t count = matched.other.size();
  if (count == 0)
    refuse("no labels match between {} and {}, which has others{}", reference.name, other.name,
           stranger);
  if (!reference.fingerprint.empty() && !other.fingerprint.empty() &&
      reference.fingerprint != other.fingerprint) {
    notes.warn("{} and {} are results of different graphs ({}; and {}){}", reference.name,
               other.name, reference.graph, other.graph,
               reference.graph == other.graph ? ": their labels, edges or lengths differ" : "");
  }
  if (count < reference.values.size() || count < other.values.size()) {
    notes.warn(
        "not all labels match: {} only in {} and {} only in {}{}; the {} in both are compared",
        counted(reference.values.size() - count, "row"), reference.name,
        with_commas(other.values.size() - count), other.name, stranger, with_commas(count));
  }
  return matched;
}

}  // namespace betwixt
