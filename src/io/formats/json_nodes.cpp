#include "io/formats/json_nodes.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

Position position_in(const JsonFields& fields) {
  Position position;
  for (const JsonValue* field : fields.all) {
    if (!field->is_nested()) {
      position.offer(field->name, field->text);
    } else if (!position.point() &&
               is_one_of(field->key, {"position", "pos", "coordinates", "coords", "location"})) {
      const auto& parts = field->parts;
      if (field->kind == JsonKind::object) {
        for (const JsonValue& part : parts) position.offer(part.name, part.text);
      } else if (parts.size() == 2 || parts.size() == 3) {
        position.offer("x", parts[0].text);
        position.offer("y", parts[1].text);
      }
    }
  }
  return position;
}

/// NetworkX lists the edges node by node.
bool follows_nodes(const Buffer<Node>& places, const JsonEnds& ends) {
  return std::ranges::is_sorted(ends.edges,
                                [&](Edge a, Edge b) { return places[a.tail] < places[b.tail]; });
}

}  // namespace

void check_json_label(std::string_view label, const TextStream& stream) {
  check_label_size(label, stream);
  if (label.find('\0') != std::string_view::npos)
    stream.reject("the label {} holds a zero byte", excerpt(label));
}

void JsonNodes::add(const JsonValue& node, std::string_view id) {
  const bool paired = node.kind == JsonKind::array && node.parts.size() == 2 &&
                      node.parts[1].kind == JsonKind::object;
  const JsonFields fields(paired ? node.parts[1] : node);
  if (nodes_.empty()) {
    constexpr std::size_t most_fields = 24;
    for (const std::string_view key : json_id_keys) fields_.push_back({std::string(key)});
    for (const JsonValue* field : fields.all) {
      if (fields_.size() < most_fields && !field->is_nested() && !Position::takes(field->name) &&
          std::ranges::count(fields_, field->key, &Field::key) == 0) {
        fields_.push_back({field->key});
      }
    }
  }
  if (!id.empty()) {
    keep(fields_[0], {.kind = JsonKind::text, .text = std::string(id)});
  } else if (node.kind != JsonKind::object) {
    keep(fields_[0], paired ? node.parts[0] : node);
  }
  // Graphology's key is the node's own, and an id among its attributes is not.
  const bool keyed = std::ranges::count(node.parts, "key", &JsonValue::key) > 0 &&
                     std::ranges::count(node.parts, "id", &JsonValue::key) == 0;
  for (Field& field : fields_) {
    if (field.values.size() > nodes_.size() || (keyed && field.key == "id")) continue;
    if (const JsonValue* const found = fields.find(field.key)) keep(field, *found);
  }
  if (nodes_.size() == max_nodes)
    builder_.text.reject("a graph can have at most {} nodes", with_commas(max_nodes));
  nodes_.push_back({position_in(fields), builder_.text.line_number});
}

void JsonNodes::keep(Field& field, const JsonValue& value) {
  while (field.values.size() < nodes_.size()) field.values.push_back("");
  field.values.push_back(json_label(value).substr(0, max_label_bytes + 1));
  field.all_numbers &= value.kind == JsonKind::number;
}

bool JsonNodes::is_id(const Field* field) const {
  return field < fields_.data() + json_id_keys.size();
}

std::string_view JsonNodes::value(const Field& field, std::size_t node) const {
  return node < field.values.size() ? field.values[node] : std::string_view();
}

JsonNodes::Reading JsonNodes::read_by(const Field* field, const JsonEnds& ends) const {
  Reading reading{field, Buffer<Node>(ends.texts.size(), no_node)};
  if (field == nullptr) {
    for (Node end = 0; end < ends.texts.size(); ++end) {
      const std::int64_t place = parse_plain_integer(ends.texts[end]).value_or(-1);
      if (place < 0 || std::cmp_greater_equal(place, nodes_.size())) continue;
      reading.places[end] = static_cast<Node>(place);
      ++reading.found;
    }
    return reading;
  }
  NameTable seen;
  for (Node v = 0; v < nodes_.size(); ++v) {
    const std::string_view text = value(*field, v);
    reading.distinct = reading.distinct && !text.empty() && seen.number(text) == v;
    const auto end = ends.texts.find(text);
    if (!end || reading.places[*end] != no_node) continue;
    reading.places[*end] = v;
    ++reading.found;
  }
  return reading;
}

bool JsonNodes::has_ids_of(const JsonEnds& ends) const {
  return !ends.edges.empty() && std::ranges::any_of(fields_, [&](const Field& field) {
    const Reading reading = read_by(&field, ends);
    return is_id(&field) && reading.distinct && reading.fits();
  });
}

/// Where both readings fit.
bool JsonNodes::prefers_places(const Reading& named, const Reading& placed,
                               const JsonEnds& ends) const {
  if (std::equal(named.places.begin(), named.places.end(), placed.places.begin()))
    return !is_id(named.field);
  if (!ends.all_numbers && is_id(named.field)) return false;
  bool by_place = !is_id(named.field) || !named.distinct || !named.field->all_numbers;
  if (ends.from_networkx) {
    // Version 1 wrote places, and later ones write ids.
    const bool named_follows = follows_nodes(named.places, ends);
    const bool placed_follows = follows_nodes(placed.places, ends);
    if (!by_place && named_follows && !placed_follows) return false;
    by_place |= placed_follows && !named_follows;
  }
  const std::string places = "places in the list of nodes, from 0";
  const std::string values = "the nodes' " + excerpt(named.field->key);
  builder_.remarks.warn(
      "the ends of the edges were read as {}, and could be {}, which gives another network; ids "
      "that are strings, in both nodes and edges, settle it",
      by_place ? places : values, by_place ? values : places);
  return by_place;
}

JsonNodes::Reading JsonNodes::choose(const JsonEnds& ends) const {
  std::optional<Reading> named;
  for (const Field& field : fields_) {
    if (field.values.empty()) continue;
    Reading reading = read_by(&field, ends);
    if (!is_id(&field) && !(reading.distinct && reading.fits())) continue;
    if (!named || reading.found > named->found) named = std::move(reading);
    if (named->fits()) break;
  }
  Reading placed = read_by(nullptr, ends);
  if (!named) return placed;
  if (named->fits()) {
    const bool both = placed.fits() && ends.may_be_places;
    return both && prefers_places(*named, placed, ends) ? std::move(placed) : std::move(*named);
  }
  if (!ends.may_be_places || placed.found <= named->found) return std::move(*named);
  // If the ends are ids after all, one stray number has moved every edge.
  if (placed.fits() && named->field->all_numbers && 2 * named->found > placed.found) {
    builder_.remarks.warn(
        "the ends of the edges were read as places in the list of nodes, from 0, since not all of "
        "them are a node's {}",
        excerpt(named->field->key));
  }
  return placed;
}

/// For nodes that the edges know by place: the first field that tells them all apart, if any.
const JsonNodes::Field* JsonNodes::labelling_field() const {
  const JsonEnds none;
  for (const Field& field : fields_) {
    if (is_id(&field) && !field.values.empty() && read_by(&field, none).distinct) return &field;
  }
  return nullptr;
}

std::string_view JsonNodes::name(std::size_t node, const Field* labels) const {
  for (const std::string_view key : {"label", "name", "id"}) {
    for (const Field& field : fields_) {
      if (field.key != key || value(field, node).empty()) continue;
      if (&field != labels && (key != "id" || labels == nullptr)) return value(field, node);
    }
  }
  return {};
}

TextList JsonNodes::declare(const JsonEnds& ends) {
  TextStream& text = builder_.text;
  const Reading reading = choose(ends);
  for (Node end = 0; end < ends.texts.size(); ++end) {
    if (reading.places[end] != no_node) continue;
    text.reject_at(ends.lines[end], "an edge names node {}, which is never declared",
                   excerpt(ends.texts[end]));
  }
  if (reading.field == nullptr && !ends.edges.empty()) builder_.remarks.detail("nodes by place");
  const Field* const field = reading.field != nullptr ? reading.field : labelling_field();
  const auto label = [&](Node v) {
    return field != nullptr ? std::string(value(*field, v)) : std::to_string(v);
  };
  NameTable seen;
  std::string repeated;
  for (Node v = 0; v < nodes_.size(); ++v) {
    text.line_number = nodes_[v].line;
    const std::string own = label(v);
    if (own.empty()) text.reject("a node has no {}", excerpt(field->key));
    check_json_label(own, text);
    check_json_label(name(v, field), text);
    const Node count = seen.size();
    if (reading.distinct || seen.number(own) == count) {
      builder_.declare(own, name(v, field), nodes_[v].position);
    } else if (repeated.empty()) {
      repeated = own;
    }
  }
  if (!repeated.empty())
    builder_.remarks.warn("nodes such as {} are declared twice, and were read as one",
                          excerpt(repeated));
  TextList labels;
  for (const Node v : reading.places) labels.push_back(label(v));
  return labels;
}

}  // namespace betwixt
