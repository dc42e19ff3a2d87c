#include "io/formats/json.hpp"

#include "io/formats/json_edges.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Finds the lists of nodes and edges, and what the file says about them.
class JsonReader final : public JsonHandler {
 public:
  explicit JsonReader(GraphBuilder& builder)
      : builder_(builder),
        text_(builder.text),
        record_(builder.text),
        nodes_(builder),
        edges_(builder) {}

  void value(std::string_view name, JsonKind kind, std::string_view text) override {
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

  void close() override {
    if (!record_.is_open()) return open_.pop_back();
    record_.close();
    if (!record_.is_open()) take_record();
  }

  void finish() {
    if (edges_key_.empty()) {
      refuse("{}: {}", text_.name(),
             !other_kind_.empty()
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
    edges_.finish(nodes_, way_);
  }

 private:
  /// The members of those from `nodes` on are records.
  enum class Part { other, top, wrapper, graph, graphs, options, nodes, edges, elements, bare };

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
    if (array) return Part::other;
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
    const std::uint64_t line = std::exchange(text_.line_number, record_.line());
    const JsonValue& record = record_.root();
    const Part list = open_.back();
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

  GraphBuilder& builder_;
  TextStream& text_;
  JsonRecord record_;
  JsonNodes nodes_;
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
  sample = after_json_comments(sample);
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
  if (is_script(after_json_comments(builder.text.preview())))
    builder.text.reject("this is JavaScript; save only the JSON that follows its = sign");
  JsonReader reader(builder);
  parse_json(builder.text, reader);
  reader.finish();
}

}  // namespace betwixt
