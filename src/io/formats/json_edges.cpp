#include "io/formats/json_edges.hpp"

#include <algorithm>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

EdgeDirection stated_way(const JsonFields& fields) {
  const std::string type = lower(fields.text("type"));
  if (fields.text("undirected") == "true" || fields.text("directed") == "false" ||
      type == "undirected") {
    return EdgeDirection::undirected;
  }
  return fields.text("directed") == "true" || type == "directed" ? EdgeDirection::arc
                                                                 : EdgeDirection::unstated;
}

std::string keys_in_words(const JsonFields& fields) {
  std::vector<std::string> names;
  names.reserve(fields.all.size());
  for (const JsonValue* field : fields.all) names.push_back(excerpt(field->name));
  return listed(names);
}

}  // namespace

JsonEdges::JsonEdges(GraphBuilder& builder) : builder_(builder) {
  if (!builder.options.columns.empty()) {
    const auto names = builder.options.node_columns();
    end_keys_.push_back({column_key(names[0]), column_key(names[1])});
    return;
  }
  const auto keys = words(
      "source target from to src dst src dest src tgt src target source destination source dest "
      "sourceid targetid fromid toid sourcenode targetnode fromnode tonode startnode endnode "
      "origin destination outv inv sid tid node1 node2 u v v w");
  for (std::size_t i = 0; i < keys.size(); i += 2)
    end_keys_.push_back({std::string(keys[i]), std::string(keys[i + 1])});
}

std::optional<JsonEdges::Pair> JsonEdges::find_ends(const JsonFields& fields) const {
  for (const auto& [source, target] : end_keys_) {
    const Pair pair = {fields.find(source), fields.find(target)};
    if (pair[0] != nullptr && pair[1] != nullptr) return pair;
  }
  return std::nullopt;
}

bool JsonEdges::has_ends(const JsonValue& object) const {
  return find_ends(JsonFields(object)).has_value();
}

void JsonEdges::add(const JsonValue& edge) {
  if (edge.kind == JsonKind::array) return add_array(edge);
  if (edge.kind != JsonKind::object) {
    builder_.text.reject("expected an edge as a JSON object or a pair, found {}",
                         edge.kind == JsonKind::null ? "null" : excerpt(edge.text));
  }
  const JsonFields fields(edge);
  const auto pair = find_ends(fields);
  if (!pair) {
    builder_.text.reject(
        "an edge in the JSON lacks its source or its target{}",
        fields.all.empty() || !held_.empty()
            ? ""
            : worded("; it has {}, and `columns` A,B names two of them", keys_in_words(fields)));
  }
  // Cytoscape.js, graphology and vis.js know their nodes only by id.
  if (!fields.flat || (*pair)[0]->key == "from") ends.may_be_places = false;
  has_arrows_ |= fields.find("arrows") != nullptr;
  hold(*pair, fields, {});
}

void JsonEdges::add_array(const JsonValue& edge) {
  const TextStream& text = builder_.text;
  const auto& parts = edge.parts;
  const bool attributes = parts.size() > 2 && parts.back().kind == JsonKind::object;
  const std::size_t size = parts.size() - (attributes ? 1 : 0);
  if (size < 2 || size > 3 || (array_size_ != 0 && size != array_size_)) {
    text.reject(
        "these JSON arrays are not all pairs of nodes, or all pairs with a weight; a matrix or "
        "lists of neighbours are not read from JSON");
  }
  if (!builder_.options.columns.empty())
    text.reject("the edges are JSON arrays, and `columns` names the keys of objects");
  if (std::exchange(array_size_, size) == 0 &&
      is_one_of(lower(parts[0].text + " " + parts[1].text), {"source target", "from to"})) {
    return;
  }
  WeightCandidate weight;
  // Before the attributes stands the key of an edge in a multigraph.
  if (size == 3 && !attributes && parts[2].kind != JsonKind::null) {
    if (!is_number(parts[2].text))
      text.reject("expected a weight after two nodes, found {}", excerpt(json_label(parts[2])));
    builder_.weights.source.offer(weight, builder_.options.weight_column == "3" ? "3" : "weight",
                                  parts[2].text);
  }
  const JsonValue none;
  hold({parts.data(), &parts[1]}, JsonFields(attributes ? parts.back() : none), std::move(weight));
}

Node JsonEdges::end_number(const JsonValue& end) {
  const std::string label = json_label(end);
  if (label.empty()) builder_.text.reject("an edge in the JSON lacks its source or its target");
  check_json_label(label, builder_.text);
  ends.all_numbers &= end.kind == JsonKind::number;
  const Node number = ends.texts.number(label);
  if (number == ends.lines.size()) ends.lines.push_back(builder_.text.line_number);
  return number;
}

void JsonEdges::hold(Pair pair, const JsonFields& fields, WeightCandidate weight) {
  for (const JsonValue* field : fields.all) {
    if (field == pair[0] || field == pair[1] || field->kind == JsonKind::null) continue;
    const std::string_view value = field->kind == JsonKind::array    ? "[...]"
                                   : field->kind == JsonKind::object ? "{...}"
                                                                     : trim(field->text);
    if (!value.empty()) builder_.weights.source.offer(weight, field->name, value);
  }
  ends.edges.push_back({end_number(*pair[0]), end_number(*pair[1])});
  weights_.push_back(weight.value);
  held_.push_back({builder_.text.line_number, attributes_.number(weight.name),
                   static_cast<std::uint8_t>(weight.rank), stated_way(fields)});
}

/// With no list of nodes to check them, arrays of numbers could be anything.
void JsonEdges::check_bare_arrays() const {
  if (array_size_ == 0 || !ends.all_numbers) return;
  for (Node end = 0; end < ends.texts.size(); ++end) {
    if (!is_fraction(ends.texts[end])) continue;
    builder_.text.line_number = ends.lines[end];
    builder_.text.reject("{} is no node's id; these JSON arrays look like points or a matrix",
                         excerpt(ends.texts[end]));
  }
  if (held_.size() == array_size_ && ends.texts[ends.edges[0].tail] == "0" &&
      ends.texts[ends.edges[1].head] == "0") {
    builder_.remarks.warn("the arrays were read as edges, and could be the rows of a matrix");
  }
}

void JsonEdges::finish(JsonNodes& nodes, EdgeDirection way) {
  // In NetworkX, an attribute of an edge does not change its direction.
  const bool all_alike = ends.from_networkx && way != EdgeDirection::unstated;
  TextList labels;
  if (nodes.empty()) {
    check_bare_arrays();
    for (Node end = 0; end < ends.texts.size(); ++end) labels.push_back(ends.texts[end]);
  } else {
    labels = nodes.declare(ends);
  }
  for (std::size_t i = 0; i < held_.size(); ++i) {
    const PendingEdge& edge = held_[i];
    builder_.text.line_number = edge.line;
    builder_.add(labels[ends.edges[i].tail], labels[ends.edges[i].head],
                 edge.way == EdgeDirection::unstated || all_alike ? way : edge.way,
                 WeightCandidate{std::string(attributes_[edge.attribute]), std::string(weights_[i]),
                                 edge.rank});
  }
  if (has_arrows_ && way == EdgeDirection::unstated && !builder_.options.directed)
    builder_.remarks.note("its edges are drawn with arrows; `directed` reads them as arcs");
}

}  // namespace betwixt
