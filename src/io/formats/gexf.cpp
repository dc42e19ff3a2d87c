#include "io/formats/gexf.hpp"

#include <map>

#include "io/formats/item.hpp"
#include "io/text/xml.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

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

void read_gexf(GraphBuilder& builder) {
  builder.require_declarations();
  GexfReader reader(builder);
  parse_xml(builder.text, "gexf", XmlHandler::of(reader));
}

}  // namespace betwixt
