#include "io/formats/json.hpp"

#include <list>

#include "io/formats/json_nodes.hpp"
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

/// The edges of a JSON file. They are held until its end, since the nodes and the direction may
/// follow them.
class JsonEdges {
 public:
  explicit JsonEdges(GraphBuilder& builder) : builder_(builder) {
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

  /// Whether an object names two ends.
  [[nodiscard]] bool has_ends(const JsonValue& object) const {
    return find_ends(JsonFields(object)).has_value();
  }

  /// An object, or an array of two ends and perhaps a weight or an object of attributes.
  void add(const JsonValue& edge) {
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

  /// Passes the nodes and edges to the graph builder. `way` is that of the edges that do not state
  /// theirs.
  void finish(JsonNodes& nodes, EdgeDirection way) {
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
                   WeightCandidate{std::string(attributes_[edge.attribute]),
                                   std::string(weights_[i]), edge.rank});
    }
    if (has_arrows_ && way == EdgeDirection::unstated && !builder_.options.directed)
      builder_.remarks.note("its edges are drawn with arrows; `directed` reads them as arcs");
  }

  JsonEnds ends;

 private:
  struct PendingEdge {
    std::uint64_t line;
    Node attribute;  ///< of the weight, in attributes_
    std::uint8_t rank;
    EdgeDirection way;
  };

  using Pair = std::array<const JsonValue*, 2>;

  [[nodiscard]] std::optional<Pair> find_ends(const JsonFields& fields) const {
    for (const auto& [source, target] : end_keys_) {
      const Pair pair = {fields.find(source), fields.find(target)};
      if (pair[0] != nullptr && pair[1] != nullptr) return pair;
    }
    return std::nullopt;
  }

  void add_array(const JsonValue& edge) {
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
    hold({parts.data(), &parts[1]}, JsonFields(attributes ? parts.back() : none),
         std::move(weight));
  }

  void hold(Pair pair, const JsonFields& fields, WeightCandidate weight) {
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

  Node end_number(const JsonValue& end) {
    const std::string label = json_label(end);
    if (label.empty()) builder_.text.reject("an edge in the JSON lacks its source or its target");
    check_json_label(label, builder_.text);
    ends.all_numbers &= end.kind == JsonKind::number;
    const Node number = ends.texts.number(label);
    if (number == ends.lines.size()) ends.lines.push_back(builder_.text.line_number);
    return number;
  }

  /// With no list of nodes to check them, arrays of numbers could be anything.
  void check_bare_arrays() const {
    if (array_size_ == 0 || !ends.all_numbers) return;
    for (Node end = 0; end < ends.texts.size(); ++end) {
      if (!is_fraction(ends.texts[end])) continue;
      builder_.text.reject_at(ends.lines[end],
                              "{} is no node's id; these JSON arrays look like points or a matrix",
                              excerpt(ends.texts[end]));
    }
    if (held_.size() == array_size_ && ends.texts[ends.edges[0].tail] == "0" &&
        ends.texts[ends.edges[1].head] == "0") {
      builder_.remarks.warn("the arrays were read as edges, and could be the rows of a matrix");
    }
  }

  GraphBuilder& builder_;
  std::vector<std::array<std::string, 2>> end_keys_;
  Buffer<PendingEdge> held_;
  TextList weights_;
  NameTable attributes_;
  std::size_t array_size_ = 0;  ///< of the edges that are arrays, without attributes
  bool has_arrows_ = false;
};

/// Finds the lists of nodes and edges, and what the file says about them.
class JsonReader : public ReaderFor<GraphBuilder> {
 public:
  explicit JsonReader(GraphBuilder& builder)
      : ReaderFor(builder), record_(builder.text), nodes_(builder), edges_(builder) {}

  void value(std::string_view name, JsonKind kind, std::string_view text) {
    if (record_.is_open() || (!open_.empty() && open_.back() >= Part::nodes)) {
      record_.value(name, kind, text);
      if (!record_.is_open()) take_record();
    } else if (kind >= JsonKind::array) {
      open_.push_back(part_named(name, kind));
      list_is_new_ = true;
    } else if (!open_.empty() && open_.back() != Part::other) {
      take_setting(column_key(name), lower(text));
    }
  }

  void close() {
    if (!record_.is_open()) return open_.pop_back();
    record_.close();
    if (!record_.is_open()) take_record();
  }

  void finish() {
    if (edges_key_.empty()) {
      text_.refuse("{}", !other_kind_.empty()
                             ? other_kind_
                             : "this JSON has no list of edges under links, edges or elements");
    }
    // NetworkX had long been writing ids when it began to call its links edges.
    if (edges_.ends.from_networkx && edges_key_ == "edges") edges_.ends.may_be_places = false;
    if (way_ == EdgeDirection::unstated && is_graph_format_) {
      way_ = EdgeDirection::arc;
      if (!builder_.options.directed) {
        builder_.remarks.note(
            "JSON Graph Format is directed unless it says otherwise; `undirected` overrides that");
      }
    }
    builder_.declared_directed = way_ == EdgeDirection::arc;
    const auto fitting = std::ranges::find_if(
        other_lists_, [&](const JsonNodes& list) { return list.has_ids_of(edges_.ends); });
    const bool takes_other = nodes_.empty() && fitting != other_lists_.end();
    edges_.ends.may_be_places &= !takes_other;
    edges_.finish(takes_other ? *fitting : nodes_, way_);
  }

 private:
  /// The members of those from `nodes` on are records.
  enum class Part {
    other,
    top,
    wrapper,
    graph,
    graphs,
    options,
    nodes,
    edges,
    elements,
    bare,
    list
  };

  Part part_named(std::string_view name, JsonKind kind) {
    const bool array = kind == JsonKind::array;
    if (open_.empty()) return array ? Part::bare : Part::top;
    const Part parent = open_.back();
    if (parent == Part::graphs) return array ? Part::other : Part::graph;
    if (parent == Part::other || parent == Part::options) return Part::other;
    const std::string key = column_key(name);
    if (is_one_of(key, {"nodes", "vertices"})) return Part::nodes;
    if (is_one_of(key, {"links", "edges", "arcs", "relationships", "connections"})) {
      if (array && edges_key_.empty()) edges_key_ = key;
      is_graph_format_ |= parent == Part::graph && key == "edges";
      list_key_ = key;
      return Part::edges;
    }
    if (key == "elements") return array ? Part::elements : Part::wrapper;
    if (key == "graphs" && array) return Part::graphs;
    if (key == "hyperedges") text_.reject("hyperedges are not supported");
    note_other_kind(key);
    // Under any other key, a list of objects may still be that of the nodes.
    if (array) return has_nodes_ || !other_kind_.empty() ? Part::other : Part::list;
    if (key == "graph") return Part::graph;
    if (key == "options") return Part::options;
    return is_one_of(key, {"data", "network", "result", "graphdata"}) ? Part::wrapper : Part::other;
  }

  void note_other_kind(const std::string& key) {
    if (is_one_of(key, {"features", "geometry", "geometries"})) {
      other_kind_ =
          "this is GeoJSON, which holds shapes and no links between nodes; build the network with "
          "OSMnx or momepy, and save it as GraphML";
    } else if (key == "adjacency") {
      other_kind_ =
          "this JSON is NetworkX's adjacency_data, which is not read; write it with node_link_data";
    } else if (key == "children") {
      other_kind_ =
          "this JSON is a tree of children, which is not read; write it as nodes and links";
    }
  }

  void take_setting(const std::string& key, const std::string& text) {
    if (key == "multigraph") edges_.ends.from_networkx = true;
    if (key == "type" && text == "topology")
      text_.reject("this is TopoJSON, which holds shapes and no links between nodes");
    EdgeDirection way = EdgeDirection::unstated;
    if (key == "directed" || key == "isdirected") {
      if (is_one_of(text, {"true", "1"})) way = EdgeDirection::arc;
      if (is_one_of(text, {"false", "0"})) way = EdgeDirection::undirected;
    } else if (key == "type") {
      // In graphology's mixed graphs, the undirected edges say so.
      if (text == "directed" || (text == "mixed" && open_.back() == Part::options))
        way = EdgeDirection::arc;
      if (text == "undirected") way = EdgeDirection::undirected;
    }
    if (way == EdgeDirection::unstated || open_.size() > way_depth_) return;
    way_ = way;
    way_depth_ = open_.size();
  }

  void take_record() {
    const JsonValue& record = record_.root();
    const Part list = open_.back();
    if (list == Part::list) {
      if (std::exchange(list_is_new_, false)) other_lists_.emplace_back(builder_);
      if (record.kind == JsonKind::object) other_lists_.back().add(record, "");
      return;
    }
    const std::uint64_t line = std::exchange(text_.line_number, record_.line());
    if (std::exchange(list_is_new_, false)) {
      if ((list != Part::edges && std::exchange(has_nodes_, true)) ||
          (list != Part::nodes && std::exchange(has_edges_, true))) {
        text_.reject("a second list of {} starts here; a file may hold only one graph",
                     list == Part::nodes ? "nodes" : "edges");
      }
    }
    if (list == Part::nodes || (list != Part::edges && is_node_element(record, list))) {
      nodes_.add(record, record.name);
    } else {
      if (!record.name.empty() && record.kind != JsonKind::object)
        text_.reject("expected an edge as a JSON object under {}", excerpt(record.name));
      edges_.add(record);
      edges_key_ = list == Part::edges ? list_key_ : "elements";
    }
    text_.line_number = line;
  }

  /// Cytoscape.js may have nodes and edges in one array.
  [[nodiscard]] bool is_node_element(const JsonValue& record, Part list) const {
    if (record.kind != JsonKind::object || edges_.has_ends(record)) return false;
    const JsonFields fields(record);
    if (list == Part::bare && (fields.find("links") != nullptr || fields.find("edges") != nullptr))
      text_.reject(
          "this JSON is a list of graphs; a file may hold only one, with no list around it");
    return (list == Part::elements || fields.find("data") != nullptr) &&
           fields.text("group") != "edges" &&
           (fields.text("group") == "nodes" ||
            (fields.find("source") == nullptr && fields.find("target") == nullptr));
  }

  JsonRecord record_;
  JsonNodes nodes_;
  std::list<JsonNodes> other_lists_;
  JsonEdges edges_;
  std::vector<Part> open_;
  std::string list_key_;
  std::string edges_key_;   ///< empty until there is a list of edges
  std::string other_kind_;  ///< the refusal, if there is none
  EdgeDirection way_ = EdgeDirection::unstated;
  std::size_t way_depth_ = max_nesting;  ///< the outermost statement counts
  bool list_is_new_ = false;
  bool has_nodes_ = false;
  bool has_edges_ = false;
  bool is_graph_format_ = false;
};

/// Such as var graph = {...}, which would pass for an edge list.
bool is_script(std::string_view sample) {
  if (!is_one_of(take_word(sample), {"var", "let", "const"})) return false;
  const std::size_t sign = sample.substr(0, 100).find_first_of("=\n");
  return sign != std::string_view::npos && sample[sign] == '=' &&
         trim(sample.substr(sign + 1)).find_first_of("{[") == 0;
}

}  // namespace

bool looks_like_json(std::string_view sample) {
  sample = after_comments(sample);
  if (is_script(sample)) return true;
  if (!sample.starts_with('{') && !sample.starts_with('[')) return false;
  // In an edge list, another label follows the first.
  const std::string_view line = sample.substr(0, sample.find('\n'));
  const std::size_t extent = json_extent(line);
  if (extent != std::string_view::npos &&
      line.find_first_not_of(" \t,;", extent) != std::string_view::npos) {
    return false;
  }
  const std::size_t start = sample.find_first_not_of("[{ \t\n");
  if (start == std::string_view::npos || extent != std::string_view::npos) return true;
  const std::string_view brackets = sample.substr(0, start);
  if (sample[start] == '"' || brackets.find('\n') != std::string_view::npos) return true;
  // Python's and JavaScript's own notations are claimed too, to be refused with their line.
  const std::size_t end = sample.find_first_of(":,] \t\n", start);
  if (end == std::string_view::npos) return false;
  if (trim(brackets).ends_with('{')) return sample[end] == ':';
  return trim(brackets).size() > 1 && (sample[end] == ',' || sample[end] == ']') &&
         (end == start || sample[start] == '\'' || parse_real(sample.substr(start, end - start)));
}

void read_json(GraphBuilder& builder) {
  if (is_script(after_comments(builder.text.preview())))
    builder.text.reject("this is JavaScript; save only the JSON that follows its = sign");
  JsonReader reader(builder);
  parse_json(builder.text, {std::bind_front(&JsonReader::value, &reader), [&] { reader.close(); }});
  reader.finish();
}

}  // namespace betwixt
