#include "io/formats/gexf.hpp"

#include <map>

#include "io/formats/item.hpp"
#include "io/text/xml.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class GexfReader final : public XmlHandler {
 public:
  explicit GexfReader(Draft& draft) : draft_(draft) {}

  void start(std::string_view name, const XmlAttributes& attributes) override {
    if (name == "graph") {
      draft_.start_graph();
      draft_.declared_directed = way(attributes["defaultedgetype"]) == Way::arc;
    } else if (name == "attributes") {
      for_edges_ = lower(attributes["class"]) == "edge";
    } else if (name == "attribute") {
      declared_ = attributes["title"];
      if (for_edges_) titles_[std::string(attributes["id"])] = declared_;
    } else if (name == "node") {
      Item node(attributes["id"]);
      node.name = attributes["label"];
      node.declare_in(draft_);
    } else if (name == "edge") {
      in_edge_ = true;
      edge_ = Item(attributes["source"], attributes["target"]);
      edge_.way = way(attributes["type"]);
      if (!attributes["weight"].empty())
        edge_.offer_weight(draft_, "weight", trim(attributes["weight"]));
    } else if (name == "attvalue") {
      const auto title = titles_.find(
          std::string(attributes["for"].empty() ? attributes["id"] : attributes["for"]));
      if (in_edge_ && title != titles_.end())
        edge_.offer_weight(draft_, title->second, trim(attributes["value"]));
    }
  }

  void end(std::string_view name, std::string_view text) override {
    if (name == "default" && for_edges_) default_.offer_weight(draft_, declared_, trim(text));
    if (name != "edge") return;
    in_edge_ = false;
    edge_.offer_default(default_.weight);
    edge_.add_to(draft_);
  }

 private:
  [[nodiscard]] Way way(std::string_view type) const {
    const std::string spelled = lower(type);
    if (spelled == "mutual") return Way::symmetric;
    return spelled == "directed" || (spelled.empty() && draft_.declared_directed) ? Way::arc
                                                                                  : Way::undirected;
  }

  Draft& draft_;
  std::map<std::string, std::string> titles_;  ///< of the edges' attributes, by id
  bool for_edges_ = false;
  bool in_edge_ = false;
  std::string declared_;  ///< the title of the attribute that was declared last
  Item default_;
  Item edge_;
};

}  // namespace

void read_gexf(Draft& draft) {
  draft.require_declarations();
  GexfReader reader(draft);
  parse_xml(draft.text, "gexf", reader);
}

}  // namespace betwixt
