#include "io/formats/graph_xml.hpp"

#include <map>

#include "io/text/xml.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class GraphmlReader {
 public:
  explicit GraphmlReader(GraphBuilder& builder) : builder_(builder) {}

  void start(std::string_view name, const XmlAttributes& attributes) {
    if (data_depth_ > 0 || name == "data") {
      if (data_depth_++ == 0) key_ = attributes["key"];
      if (name == "geometry" && !items_.empty()) take_box(items_.back(), attributes);
    } else if (name == "key") {
      key_ = attributes["id"];
      key_names_[key_] = lower(attributes["attr.name"].empty() ? key_ : attributes["attr.name"]);
      from_cytoscape_ |= key_name() == "suid";
      key_is_for_edges_ = is_one_of(lower(attributes["for"]), {"edge", "all", ""});
    } else if (name == "graph") {
      if (defaults_.empty()) builder_.start_graph();
      defaults_.push_back(lower(attributes["edgedefault"]) == "directed"
                              ? EdgeDirection::arc
                              : EdgeDirection::undirected);
      builder_.declared_directed = defaults_[0] == EdgeDirection::arc;
      if (from_cytoscape_ && builder_.declared_directed && !builder_.options.directed &&
          defaults_.size() == 1) {
        builder_.remarks.warn(
            "it has the key SUID of Cytoscape, which calls every network directed; `undirected` "
            "ignores that, and `directed` confirms it");
      }
    } else if (name == "node") {
      items_.emplace_back(attributes["id"]);
    } else if (name == "edge") {
      Item edge(attributes["source"], attributes["target"]);
      const std::string directed = lower(attributes["directed"]);
      edge.way = directed.empty() && !defaults_.empty() ? defaults_.back()
                 : is_one_of(directed, {"true", "1"})   ? EdgeDirection::arc
                                                        : EdgeDirection::undirected;
      if (!attributes["weight"].empty())
        edge.offer_weight(builder_, "weight", attributes["weight"]);
      items_.push_back(edge);
    } else if (name == "hyperedge") {
      builder_.text.reject("hyperedges are not supported");
    }
  }

  void end(std::string_view name, std::string_view text) {
    if (data_depth_ > 0) {
      const bool outermost = --data_depth_ == 0;
      // yEd keeps the label among its drawing data.
      if (name == "nodelabel" && !items_.empty() && items_.back().name.empty())
        items_.back().name = trim(text);
      if (outermost && !items_.empty()) take_data(items_.back(), text);
    } else if (name == "default" && key_is_for_edges_) {
      default_.offer_weight(builder_, key_name(), trim(text));
    } else if (name == "key" && key_is_for_edges_) {
      // A file with a weight does not fall back on a value where the weight is missing.
      if (weight_rank() > best_rank_ && default_.weight.rank < weight_rank()) default_ = {};
      best_rank_ = std::max(best_rank_, weight_rank());
    } else if (name == "graph") {
      defaults_.pop_back();
    } else if (name == "node" || name == "edge") {
      items_.back().offer_default(default_.weight);
      name == "node" ? items_.back().declare_in(builder_) : items_.back().add_to(builder_);
      items_.pop_back();
    }
  }

 private:
  [[nodiscard]] std::string key_name() const {
    return key_names_.contains(key_) ? key_names_.at(key_) : lower(key_);
  }
  [[nodiscard]] int weight_rank() const { return builder_.weights.source.rank(key_name()); }

  /// yEd gives the corner and the size of a node's box. The node is at its centre.
  static void take_box(Item& item, const XmlAttributes& box) {
    if (item.position.point()) return;
    for (const auto& [axis, size] : {std::pair{"x", "width"}, {"y", "height"}}) {
      if (const auto corner = parse_real(box[axis]))
        item.position.offer(axis,
                            fmt::format("{}", *corner + parse_real(box[size]).value_or(0) / 2));
    }
  }

  void take_data(Item& item, std::string_view text) const {
    if (!item.head.empty() && !trim(text).empty()) {
      Item outranked;
      (weight_rank() >= best_rank_ ? item : outranked)
          .offer_weight(builder_, key_name(), trim(text));
    }
    if (item.head.empty() && !trim(text).empty()) item.position.offer(key_name(), trim(text));
    if (key_name() == "label" || (key_name() == "name" && item.name.empty())) item.name = text;
  }

  GraphBuilder& builder_;
  std::map<std::string, std::string> key_names_;
  std::string key_;
  bool key_is_for_edges_ = false;
  bool from_cytoscape_ = false;
  Item default_;
  int best_rank_ = 0;
  std::vector<EdgeDirection> defaults_;  ///< of the graphs that are open
  std::vector<Item> items_;              ///< the nodes and edges that are open
  std::size_t data_depth_ = 0;
};

class GexfReader {
 public:
  explicit GexfReader(GraphBuilder& builder) : builder_(builder) {}

  void start(std::string_view name, const XmlAttributes& attributes) {
    if (name == "graph") {
      builder_.start_graph();
      builder_.declared_directed = way(attributes["defaultedgetype"]) == EdgeDirection::arc;
    } else if (name == "attributes") {
      for_edges_ = lower(attributes["class"]) == "edge";
    } else if (name == "attribute") {
      declared_ = attributes["title"];
      (for_edges_ ? edge_titles_ : node_titles_)[std::string(attributes["id"])] = declared_;
    } else if (name == "node") {
      nodes_.emplace_back(attributes["id"]).name = attributes["label"];
      drawn_.emplace_back();
    } else if (name == "position" && !nodes_.empty()) {
      // Where the node is drawn counts only if no attribute says where it is.
      for (const std::string_view axis : {"x", "y"}) drawn_.back().offer(axis, attributes[axis]);
    } else if (name == "edge") {
      in_edge_ = true;
      edge_ = Item(attributes["source"], attributes["target"]);
      edge_.way = way(attributes["type"]);
      if (!attributes["weight"].empty())
        edge_.offer_weight(builder_, "weight", trim(attributes["weight"]));
    } else if (name == "attvalue") {
      take_value(attributes["for"].empty() ? attributes["id"] : attributes["for"],
                 trim(attributes["value"]));
    }
  }

  void end(std::string_view name, std::string_view text) {
    if (name == "default" && for_edges_) default_.offer_weight(builder_, declared_, trim(text));
    if (name == "node") {
      if (!nodes_.back().position.point()) nodes_.back().position = drawn_.back();
      nodes_.back().declare_in(builder_);
      nodes_.pop_back();
      drawn_.pop_back();
    }
    if (name != "edge") return;
    in_edge_ = false;
    edge_.offer_default(default_.weight);
    edge_.add_to(builder_);
  }

 private:
  void take_value(std::string_view id, std::string_view value) {
    const auto& titles = in_edge_ ? edge_titles_ : node_titles_;
    const auto title = titles.find(std::string(id));
    if (title == titles.end()) return;
    if (in_edge_) return edge_.offer_weight(builder_, title->second, value);
    if (!nodes_.empty()) nodes_.back().position.offer(title->second, value);
  }

  [[nodiscard]] EdgeDirection way(std::string_view type) const {
    const std::string spelled = lower(type);
    if (spelled == "mutual") return EdgeDirection::symmetric;
    return spelled == "directed" || (spelled.empty() && builder_.declared_directed)
               ? EdgeDirection::arc
               : EdgeDirection::undirected;
  }

  GraphBuilder& builder_;
  std::map<std::string, std::string> edge_titles_;  ///< of the attributes, by id
  std::map<std::string, std::string> node_titles_;
  std::vector<Item> nodes_;      ///< those that are open
  std::vector<Position> drawn_;  ///< of the same
  bool for_edges_ = false;
  bool in_edge_ = false;
  std::string declared_;  ///< the title of the attribute that was declared last
  Item default_;
  Item edge_;
};

}  // namespace

void read_graphml(GraphBuilder& builder) {
  builder.require_declarations();
  GraphmlReader reader(builder);
  parse_xml(builder.text, "graphml", XmlHandler::of(reader));
}

void read_gexf(GraphBuilder& builder) {
  builder.require_declarations();
  builder.weights.source.has_default_weight =
      builder.options.weight_column.empty() || lower(builder.options.weight_column) == "weight";
  GexfReader reader(builder);
  parse_xml(builder.text, "gexf", XmlHandler::of(reader));
}

}  // namespace betwixt
