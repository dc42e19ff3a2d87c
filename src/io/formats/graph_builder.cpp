#include "io/formats/graph_builder.hpp"

#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// R writes 100000 as 1e+05, and pandas 2 as 2.0, often in only one of two columns.
struct Respelled {
  NameTable labels;
  Buffer<Node> numbers;  ///< in `labels`, of each label as it was
  std::string example;   ///< "'2.0' and '2'"
};

/// The labels with each whole number in one spelling. Nothing if no number has two, or if the file
/// declares both as nodes.
std::optional<Respelled> unite_spellings(const NameTable& labels, std::span<const Node> declared) {
  bool all_whole = true;
  bool any_odd = false;
  for (Node v = 0; v < labels.size(); ++v) {
    if (parse_plain_integer(labels[v])) continue;
    const bool whole = plain_spelling(labels[v], true).has_value();
    all_whole &= whole;
    any_odd |= whole;
  }
  if (!any_odd) return std::nullopt;

  Respelled united;
  NameTable plain;
  std::vector<Node> first_spelling;
  std::vector<bool> has_two;
  for (Node v = 0; v < labels.size(); ++v) {
    const Node number =
        plain.number(plain_spelling(labels[v], all_whole).value_or(std::string(labels[v])));
    united.numbers.push_back(number);
    if (number == first_spelling.size()) {
      first_spelling.push_back(v);
      has_two.push_back(false);
      continue;
    }
    has_two[number] = true;
    if (united.example.empty())
      united.example =
          fmt::format("{} and {}", excerpt(labels[first_spelling[number]]), excerpt(labels[v]));
  }
  if (united.example.empty()) return std::nullopt;
  std::vector<Node> declared_as(plain.size(), no_node);
  for (const Node v : declared) {
    const Node earlier = std::exchange(declared_as[united.numbers[v]], v);
    if (earlier != no_node && earlier != v) return std::nullopt;
  }
  // Among text labels, a number that has one spelling keeps it.
  for (Node number = 0; number < plain.size(); ++number)
    united.labels.number(all_whole || has_two[number] ? plain[number]
                                                      : labels[first_spelling[number]]);
  return united;
}

std::optional<Node> small_integer(std::string_view label) {
  const auto value = parse_plain_integer(label);
  if (!value || *value < 0 || *value >= no_node) return std::nullopt;
  return static_cast<Node>(*value);
}

}  // namespace

void check_label_size(std::string_view label, const TextStream& stream, const char* noun) {
  if (label.size() > max_label_bytes)
    stream.reject("the {} {} is longer than the limit of 4,096 bytes", noun, excerpt(label));
}

Node GraphBuilder::declared_count(std::string_view count) const {
  const auto value = parse_count(count);
  if (!all_digits(count)) text.reject("expected the number of nodes, found {}", excerpt(count));
  if (!value || *value > max_nodes) {
    text.reject("the file declares {} nodes; the limit is {}", excerpt(count),
                with_commas(max_nodes));
  }
  constexpr std::uint64_t bytes_per_node = 48;
  const std::uint64_t needed = *value * bytes_per_node;
  if (needed > 16 * mebibyte && needed > memory_allowed()) {
    text.reject("the file declares {} nodes, which need {} of memory; {} is available",
                with_commas(*value), show_size(needed), show_size(memory_allowed()));
  }
  return static_cast<Node>(*value);
}

Node GraphBuilder::id(std::string_view word, Node count) const {
  const auto value = parse_count(word);
  if (word.empty()) text.reject("a node is missing; the file may be truncated");
  if (!value && !parse_plain_integer(word))
    text.reject("expected a node's number, found {}", excerpt(word));
  if (!value || *value < 1 || *value > count) {
    text.reject("node {} is out of range: the header allows 1 to {}", word, count);
  }
  return static_cast<Node>(*value);
}

void GraphBuilder::switch_to_table() {
  if (table_) return;
  table_.emplace();
  const auto renumber = [&](Node& v) { v = table_->number(std::to_string(v)); };
  for (Edge& edge : list_.edges) {
    renumber(edge.tail);
    renumber(edge.head);
  }
  for (Node& v : declared_) renumber(v);
}

void GraphBuilder::start_graph() {
  if (std::exchange(started_, true))
    text.reject("a second graph starts here; a file may hold only one");
}

void GraphBuilder::require_declarations() {
  switch_to_table();
  strict_ = true;
}

Node GraphBuilder::number(std::string_view label) {
  if (label.empty()) text.reject("a node has no label");
  check_label_size(label, text);
  const Node found = table_->number(label);
  if (strict_ && found == undeclared_at_.size()) {
    undeclared_at_.push_back(std::max<std::uint64_t>(text.line_number, 1));
  }
  return found;
}

bool GraphBuilder::has_label(std::string_view label) {
  switch_to_table();
  return table_ && table_->find(label);
}

void GraphBuilder::declare(std::string_view label, std::string_view name,
                           const Position& position) {
  check_label_size(name, text, "name");
  const auto direct = table_ ? std::nullopt : small_integer(label);
  if (!direct) switch_to_table();
  const Node v = direct ? *direct : number(label);
  if (strict_ && std::exchange(undeclared_at_[v], 0) == 0)
    text.reject("node {} is declared twice", excerpt(label));
  if (const auto point = position.point()) {
    while (points_.size() < declared_.size()) points_.push_back({NAN, NAN});
    points_.push_back(*point);
  }
  declared_.push_back(v);
  names_.push_back(name);
}

void GraphBuilder::add(std::string_view tail, std::string_view head, EdgeDirection way,
                       std::string_view weight) {
  if (!table_) {
    const auto a = small_integer(tail);
    const auto b = small_integer(head);
    if (a && b) return append({*a, *b}, way, weight);
    switch_to_table();
  }
  append({number(tail), number(head)}, way, weight);
}

void GraphBuilder::add(std::string_view tail, std::string_view head, EdgeDirection way,
                       const WeightCandidate& weight) {
  const WeightSource::Verdict verdict = weights.source.judge(weight);
  if (verdict == WeightSource::Verdict::start_over) weights.start_over();
  add(tail, head, way,
      verdict == WeightSource::Verdict::missing ? std::string_view() : weight.value);
}

void GraphBuilder::add(Node tail, Node head, EdgeDirection way, std::string_view weight) {
  if (table_) return add(std::to_string(tail), std::to_string(head), way, weight);
  append({tail, head}, way, weight);
}

void GraphBuilder::append(Edge edge, EdgeDirection way, std::string_view weight) {
  list_.edges.push_back(edge);
  ways_.push_back(way);
  weights.read(weight);
}

void GraphBuilder::refuse_weight_column() const {
  if (is_one_of(lower(options.weight_column), {"", "3", "weight", "value"})) return;
  text.refuse(
      "this format has one weight for each edge; use `weighted` in place of `weight_column`");
}

void GraphBuilder::unite_numbers() {
  auto united = table_ ? unite_spellings(*table_, declared_) : std::nullopt;
  if (!united) return;
  const Buffer<Node>& numbers = united->numbers;
  for (Edge& edge : list_.edges) edge = {numbers[edge.tail], numbers[edge.head]};
  for (Node& v : declared_) v = numbers[v];
  Buffer<std::uint64_t> undeclared(strict_ ? united->labels.size() : 0, UINT64_MAX);
  for (Node v = 0; v < undeclared_at_.size(); ++v)
    undeclared[numbers[v]] = std::min(undeclared[numbers[v]], undeclared_at_[v]);
  undeclared_at_ = std::move(undeclared);
  table_ = std::move(united->labels);
  remarks.note("labels such as {} are one number, and were read as one node", united->example);
}

void GraphBuilder::check_declarations() const {
  for (Node v = 0; v < undeclared_at_.size(); ++v) {
    if (undeclared_at_[v] == 0) continue;
    text.reject_at(undeclared_at_[v], "an edge names node {}, which is never declared",
                   excerpt((*table_)[v]));
  }
}

/// Leaves `places` empty if the labels are too sparse for an array.
Labels GraphBuilder::numeric_labels(Buffer<Node>& places) {
  Node largest = range_;
  for (const Edge& edge : list_.edges) largest = std::max({largest, edge.tail, edge.head});
  for (const Node v : declared_) largest = std::max(largest, v);
  if (largest > 4 * (edges() + declared_.size() + range_) + 65536) return {};
  places.resize(std::size_t{largest} + 1);
  std::fill_n(places.begin() + 1, range_, 1);
  for (const Edge& edge : list_.edges) places[edge.tail] = places[edge.head] = 1;
  for (const Node v : declared_) places[v] = 1;
  Labels labels;
  for (std::size_t value = 0; value < places.size(); ++value) {
    if (std::exchange(places[value], labels.size()) != 0) {
      labels.numbers.push_back(static_cast<std::int64_t>(value));
    }
  }
  return labels;
}

/// Gives the edges the numbers of their nodes, which follow the order of the labels.
Labels GraphBuilder::number_nodes() {
  Buffer<Node> places;
  Labels labels;
  if (!table_) labels = numeric_labels(places);
  if (places.empty()) {
    switch_to_table();
    for (Node v = 0; v < range_; ++v) table_->number(std::to_string(v + 1));
    labels = table_->sorted(places);
    table_.reset();
  }
  if (labels.size() == 0) text.refuse("the file holds no nodes or edges");
  for (Edge& edge : list_.edges) edge = {places[edge.tail], places[edge.head]};
  if (!names_.bytes().empty()) {
    Buffer<std::size_t> entry(labels.size());
    for (std::size_t i = 0; i < declared_.size(); ++i) entry[places[declared_[i]]] = i + 1;
    for (const std::size_t i : entry) labels.names.push_back(i == 0 ? "" : names_[i - 1]);
  }
  if (!points_.empty()) {
    labels.coordinates = Buffer<double>(2 * std::size_t{labels.size()}, NAN);
    for (std::size_t i = 0; i < points_.size(); ++i)
      std::copy_n(points_[i].begin(), 2,
                  labels.coordinates.begin() + 2 * std::size_t{places[declared_[i]]});
  }
  list_.nodes = labels.size();
  return labels;
}

/// Their nodes stay.
void GraphBuilder::drop_light_edges() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < edges(); ++i) {
    if (weights.drops(list_.lengths[i])) continue;
    list_.edges[kept] = list_.edges[i];
    list_.lengths[kept] = list_.lengths[i];
    ways_[kept++] = ways_[i];
  }
  weights.note_dropped(edges() - kept);
  list_.edges.resize(kept);
  list_.lengths.resize(options.weighted ? kept : 0);
  ways_.resize(kept);
}

void GraphBuilder::add_reverse_arcs(bool has_arcs) {
  for (std::size_t i = 0; i < ways_.size(); ++i) {
    const auto [tail, head] = list_.edges[i];
    if (tail != head && (ways_[i] == EdgeDirection::symmetric ||
                         (ways_[i] == EdgeDirection::undirected && has_arcs))) {
      list_.add(head, tail, list_.weighted ? list_.lengths[i] : 1);
    }
  }
}

Network GraphBuilder::finish(Cleaning& cleaning, std::optional<Labels> known) {
  unite_numbers();
  check_declarations();
  list_.lengths = weights.take(edges());
  list_.weighted = options.weighted;
  Labels labels = number_nodes();
  if (known) labels = std::move(*known);
  const bool has_arcs = std::ranges::find(ways_, EdgeDirection::arc) != ways_.end();
  list_.directed = options.directed.value_or(has_arcs || (ways_.empty() && declared_directed));
  if (weights.are_needed() && options.drop_below) drop_light_edges();
  const bool merges = !options.merge_edges.empty();
  if (!merges) weights.make_lengths(list_.lengths);
  if (list_.directed) add_reverse_arcs(has_arcs);
  ways_ = Buffer<EdgeDirection>();
  if (merges) {
    cleaning = weights.merge(list_, labels);
    weights.make_lengths(list_.lengths);
  }
  Graph graph = build_graph(std::move(list_), merges ? nullptr : &cleaning);
  Buffer<Node> zones;
  for (Node v = 0; first_through_node > 1 && v < labels.numbers.size(); ++v) {
    if (std::cmp_less(labels.numbers[v], first_through_node)) zones.push_back(v);
  }
  graph.zones = std::move(zones);
  return {graph, std::move(labels)};
}

}  // namespace betwixt
