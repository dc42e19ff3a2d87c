#include "io/formats/gexf.hpp"

#include <map>

#include "io/formats/formats.hpp"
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
      declared_rank_ = for_edges_ ? draft_.weight_rank(attributes["title"]) : 0;
      if (for_edges_) ranks_[std::string(attributes["id"])] = declared_rank_;
    } else if (name == "node") {
      Item{.tail = std::string(attributes["id"]), .name = std::string(attributes["label"])}
          .declare_in(draft_);
    } else if (name == "edge") {
      edge_ = {.tail = std::string(attributes["source"]),
               .head = std::string(attributes["target"]),
               .weight = default_.weight,
               .way = way(attributes["type"])};
      if (!attributes["weight"].empty())
        edge_.offer_weight(draft_.weight_rank("weight"), trim(attributes["weight"]));
    } else if (name == "attvalue") {
      const auto rank = ranks_.find(
          std::string(attributes["for"].empty() ? attributes["id"] : attributes["for"]));
      if (rank != ranks_.end()) edge_.offer_weight(rank->second, trim(attributes["value"]));
    }
  }

  void end(std::string_view name, std::string_view text) override {
    if (name == "default") default_.offer_weight(declared_rank_, trim(text));
    if (name == "edge") edge_.add_to(draft_);
  }

 private:
  [[nodiscard]] Way way(std::string_view type) const {
    const std::string spelled = lower(type);
    if (spelled == "mutual") return Way::symmetric;
    return spelled == "directed" || (spelled.empty() && draft_.declared_directed) ? Way::arc
                                                                                  : Way::undirected;
  }

  Draft& draft_;
  std::map<std::string, int> ranks_;  ///< of the edges' attributes, as weights
  bool for_edges_ = false;
  int declared_rank_ = 0;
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
