#include "io/formats/draft.hpp"

#include <cmath>

#include "io/text/table.hpp"
#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {

Node Draft::declared_count(std::string_view count) const {
  const auto value = parse_count(count);
  const bool digits = !count.empty() && std::all_of(count.begin(), count.end(), is_digit);
  if (!digits) text.reject("expected the number of nodes, found {}", excerpt(count));
  if (!value || *value > max_nodes) {
    text.reject("the file declares {} nodes; the limit is {}", excerpt(count),
                with_commas(max_nodes));
  }
  constexpr std::uint64_t bytes_per_node = 48;
  const std::uint64_t needed = *value * bytes_per_node;
  if (needed > 16 * mebibyte && needed > memory_allowed(1)) {
    text.reject("the file declares {} nodes, which need {} of memory; {} is available",
                with_commas(*value), show_size(needed), show_size(memory_allowed(1)));
  }
  return static_cast<Node>(*value);
}

Node Draft::id(std::string_view word, Node count) const {
  const auto value = parse_count(word);
  if (word.empty()) text.reject("a node is missing; the file may be truncated");
  if (!value && !parse_plain_integer(word)) {
    text.reject("expected a node's number, found {}", excerpt(word));
  }
  if (!value || *value < 1 || *value > count) {
    text.reject("node {} is out of range: the header allows 1 to {}", word, count);
  }
  return static_cast<Node>(*value);
}

void Draft::switch_to_table() {
  if (table_) return;
  table_.emplace();
  const auto renumber = [&](Node& v) { v = table_->number(std::to_string(v)); };
  for (Edge& edge : list_.edges) {
    renumber(edge.tail);
    renumber(edge.head);
  }
  for (Node& v : declared_) renumber(v);
}

void Draft::start_graph() {
  if (std::exchange(started_, true))
    text.reject("a second graph starts here; a file may hold only one");
}

void Draft::require_declarations() {
  switch_to_table();
  strict_ = true;
}

Node Draft::number(std::string_view label) {
  if (label.empty()) text.reject("a node has no label");
  if (label.size() > max_label_bytes) {
    text.reject("the label {} is longer than the limit of 4,096 bytes", excerpt(label));
  }
  const Node found = table_->number(label);
  if (strict_ && found == undeclared_at_.size()) {
    undeclared_at_.push_back(std::max<std::uint64_t>(text.line_number, 1));
  }
  return found;
}

namespace {

std::optional<Node> small_integer(std::string_view label) {
  const auto value = parse_plain_integer(label);
  if (!value || *value < 0 || *value >= no_node) return std::nullopt;
  return static_cast<Node>(*value);
}

}  // namespace

void Draft::declare(std::string_view label, std::string_view name) {
  if (name.size() > max_label_bytes) {
    text.reject("the name {} is longer than the limit of 4,096 bytes", excerpt(name));
  }
  const auto direct = table_ ? std::nullopt : small_integer(label);
  if (!direct) switch_to_table();
  const Node v = direct ? *direct : number(label);
  if (strict_ && std::exchange(undeclared_at_[v], 0) == 0) {
    text.reject("node {} is declared twice", excerpt(label));
  }
  declared_.push_back(v);
  names_.push_back(name);
}

void Draft::add(std::string_view tail, std::string_view head, Way way, std::string_view weight) {
  if (!table_) {
    const auto a = small_integer(tail);
    const auto b = small_integer(head);
    if (a && b) return append({*a, *b}, way, weight);
    switch_to_table();
  }
  append({number(tail), number(head)}, way, weight);
}

void Draft::add(Node tail, Node head, Way way, std::string_view weight) {
  if (table_) return add(std::to_string(tail), std::to_string(head), way, weight);
  append({tail, head}, way, weight);
}

void Draft::append(Edge edge, Way way, std::string_view weight) {
  list_.edges.push_back(edge);
  ways_.push_back(way);
  if (options.weighted) {
    list_.lengths.push_back(length_of(weight));
  } else if (weights_.given == 0 && !weight.empty() && parse_local_number(weight)) {
    weights_.given = 1;
  }
}

double Draft::length_of(std::string_view weight) {
  double value = 1;
  if (!weight.empty()) {
    ++weights_.given;
    value = parse_local_number(weight, comma_is_decimal).value_or(NAN);
  }
  if (std::isfinite(value) && options.min_weight > 0 && value < options.min_weight) {
    value = options.min_weight;
    ++weights_.raised;
  }
  if (options.invert_weights && value == INFINITY) {
    ++weights_.infinite;
    return 0;  // until check_weights() knows the shortest length
  }
  const double length = options.invert_weights ? 1 / value : value;
  if (length > 0 && std::isfinite(length)) return length;
  ++(!std::isfinite(value) ? weights_.unreadable : value < 0 ? weights_.negative : weights_.zero);
  if (weights_.first_bad.empty()) {
    weights_.first_bad_line = text.line_number;
    weights_.first_bad = excerpt(weight);
  }
  return 1;
}

int Draft::weight_rank(std::string_view name) const {
  const std::string key = column_key(name);
  if (!options.weight_column.empty()) return key == column_key(options.weight_column) ? 1 : 0;
  if (is_one_of(key, {"weight", "weights", "edgeweight"})) return 2;
  return key == "value" ? 1 : 0;
}

void Draft::refuse_weight_column() const {
  if (is_one_of(lower(options.weight_column), {"", "3", "weight", "value"})) return;
  refuse("{}: this format has one weight for each edge; use --weighted in place of --weight-column",
         text.name());
}

void Draft::check_weights() {
  if (!options.weighted) {
    if (weights_.given > 0) notes.emplace_back("its weights were not used; --weighted uses them");
    return;
  }
  if (weights_.given == 0 && edges() > 0) {
    refuse("{}: weights were asked for, and the file has none{}", text.name(),
           options.weight_column.empty() ? "; name their column or attribute with --weight-column"
                                         : " under " + excerpt(options.weight_column));
  }
  std::vector<std::string> faults;
  if (weights_.zero > 0) faults.push_back(counted(weights_.zero, "zero weight"));
  if (weights_.negative > 0) faults.push_back(counted(weights_.negative, "negative weight"));
  if (weights_.unreadable > 0)
    faults.push_back(counted(weights_.unreadable, "non-numeric or infinite weight"));
  if (!faults.empty()) {
    text.line_number = weights_.first_bad_line;
    text.reject(
        "the weight {} is not a positive number, and the file has {}. --min-weight W raises "
        "smaller numbers to W{}",
        weights_.first_bad, join(faults, " and "),
        weights_.unreadable > 0 ? ", and --weight-column picks another column" : "");
  }
  if (weights_.infinite > 0) {
    double shortest = INFINITY;
    for (const double length : list_.lengths)
      shortest = length > 0 ? std::min(shortest, length) : shortest;
    if (std::isinf(shortest)) refuse("{}: every weight is infinite", text.name());
    std::replace(list_.lengths.begin(), list_.lengths.end(), 0.0, shortest);
    warnings.push_back(
        fmt::format("a length cannot be 0, so {} lowered to the largest finite one, {:.6g}",
                    counted(weights_.infinite, "infinite strength"), 1 / shortest));
  }
  if (weights_.raised > 0) {
    notes.push_back(
        fmt::format("{} raised to {}", counted(weights_.raised, "weight"), options.min_weight));
  }
  if (weights_.given < edges()) {
    warnings.push_back(counted(edges() - weights_.given, "missing weight") + " taken as 1");
  }
}

void Draft::check_declarations() const {
  for (Node v = 0; v < undeclared_at_.size(); ++v) {
    if (undeclared_at_[v] == 0) continue;
    text.line_number = undeclared_at_[v];
    text.reject("an edge names node {}, which is never declared", excerpt((*table_)[v]));
  }
}

/// Leaves `places` empty if the labels are too sparse for an array.
Labels Draft::numeric_labels(Buffer<Node>& places) {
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

void Draft::settle_direction() {
  const bool has_arcs = std::find(ways_.begin(), ways_.end(), Way::arc) != ways_.end();
  list_.directed = options.directed.value_or(has_arcs || (ways_.empty() && declared_directed));
  for (std::size_t i = 0; i < ways_.size() && list_.directed; ++i) {
    const auto [tail, head] = list_.edges[i];
    if (tail != head && (ways_[i] == Way::symmetric || (ways_[i] == Way::undirected && has_arcs))) {
      list_.add(head, tail, list_.weighted ? list_.lengths[i] : 1);
    }
  }
  ways_ = Buffer<Way>();
}

Network Draft::finish(Cleaning& cleaning) {
  check_declarations();
  check_weights();
  Buffer<Node> places;
  Labels labels;
  if (!table_) labels = numeric_labels(places);
  if (places.empty()) {
    switch_to_table();
    for (Node v = 0; v < range_; ++v) table_->number(std::to_string(v + 1));
    labels = table_->sorted(places);
    table_.reset();
  }
  if (labels.size() == 0) refuse("{}: the file holds no nodes or edges", text.name());
  for (Edge& edge : list_.edges) edge = {places[edge.tail], places[edge.head]};
  if (!names_.bytes().empty()) {
    Buffer<std::size_t> entry(labels.size());
    for (std::size_t i = 0; i < declared_.size(); ++i) entry[places[declared_[i]]] = i + 1;
    for (const std::size_t i : entry) labels.names.push_back(i == 0 ? "" : names_[i - 1]);
  }
  places = Buffer<Node>();
  list_.nodes = labels.size();
  list_.weighted = options.weighted;
  settle_direction();
  return {build_graph(std::move(list_), &cleaning), std::move(labels)};
}

}  // namespace betwixt
