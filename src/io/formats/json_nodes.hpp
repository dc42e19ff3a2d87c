// The nodes of a JSON file, and how its edges refer to them: by a field such as id or name, or by
// their places in the list.
#pragma once

#include "io/formats/graph_builder.hpp"
#include "io/formats/json_record.hpp"

namespace betwixt {

/// What the edges of a file call their ends.
struct JsonEnds {
  NameTable texts;
  Buffer<std::uint64_t> lines;  ///< where each text came first
  Buffer<Edge> edges;           ///< as numbers of texts
  bool all_numbers = true;
  bool may_be_places = true;  ///< the dialect allows it
  bool from_networkx = false;
};

class JsonNodes {
 public:
  explicit JsonNodes(GraphBuilder& builder) : builder_(builder) {}

  /// A node is an object, an id, or an array of both. `id` is its name in an object of nodes.
  void add(const JsonValue& node, std::string_view id);
  [[nodiscard]] bool empty() const { return nodes_.empty(); }
  /// Whether each node has an id of its own, and all the ends are among those.
  [[nodiscard]] bool has_ids_of(const JsonEnds& ends) const;

  /// Declares the nodes, and gives the label for each of the ends' texts.
  TextList declare(const JsonEnds& ends);

 private:
  struct Entry {
    Position position;
    std::uint64_t line;
  };

  /// The values that the nodes have under one key, up to the last node that has one.
  struct Field {
    std::string key;
    TextList values;
    bool all_numbers = true;
  };

  /// One way to understand the ends.
  struct Reading {
    const Field* field = nullptr;  ///< none: by place
    Buffer<Node> places;           ///< for each of the ends' texts, or no_node
    std::size_t found = 0;
    bool distinct = true;

    [[nodiscard]] bool fits() const { return found == places.size(); }
  };

  void keep(Field& field, const JsonValue& value);
  [[nodiscard]] bool is_id(const Field* field) const;
  [[nodiscard]] std::string_view value(const Field& field, std::size_t node) const;
  [[nodiscard]] Reading read_by(const Field* field, const JsonEnds& ends) const;
  [[nodiscard]] Reading choose(const JsonEnds& ends) const;
  [[nodiscard]] bool prefers_places(const Reading& named, const Reading& placed,
                                    const JsonEnds& ends) const;
  [[nodiscard]] const Field* labelling_field() const;
  [[nodiscard]] std::string_view name(std::size_t node, const Field* labels) const;

  GraphBuilder& builder_;
  Buffer<Entry> nodes_;
  std::vector<Field> fields_;  ///< those of json_id_keys, then others that the first node has
};

/// Refuses a text that cannot be a label or a name.
void check_json_label(std::string_view label, const TextStream& stream);

}  // namespace betwixt
