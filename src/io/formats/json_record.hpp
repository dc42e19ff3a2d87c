// One node or edge of a JSON file, held whole while it is read.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/formats/json_stream.hpp"

namespace betwixt {

struct JsonValue {
  std::string name;
  std::string key;  ///< the name's letters and digits, in lower case
  JsonKind kind = JsonKind::null;
  std::string text;
  std::vector<JsonValue> parts;
  bool cut = false;  ///< some parts were not kept

  [[nodiscard]] bool is_nested() const { return kind >= JsonKind::array; }
};

/// Collects the values of a record. Long arrays and deep parts, such as geometry, are cut.
class JsonRecord {
 public:
  explicit JsonRecord(const TextStream& stream) : stream_(stream) {}

  /// As in JsonHandler. The first value after a complete record starts another.
  void value(std::string_view name, JsonKind kind, std::string_view text);
  void close();

  [[nodiscard]] bool is_open() const { return !open_.empty(); }
  [[nodiscard]] const JsonValue& root() const { return root_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }

 private:
  const TextStream& stream_;
  JsonValue root_;
  std::vector<JsonValue*> open_;
  std::size_t skipped_depth_ = 0;
  std::size_t size_ = 0;
  std::uint64_t line_ = 0;
};

/// The members of an object, and after them those of its members such as data and attributes.
class JsonFields {
 public:
  explicit JsonFields(const JsonValue& object);

  /// The first with this key; but one whose name is the key goes before another spelling.
  [[nodiscard]] const JsonValue* find(std::string_view key) const;
  /// Empty if there is none.
  [[nodiscard]] std::string_view text(std::string_view key) const;

  std::vector<const JsonValue*> all;
  bool flat = true;  ///< no member such as data holds others
};

/// The keys under which a node may have its id, the likeliest first.
constexpr std::array<std::string_view, 7> json_id_keys = {"id",    "key",  "nodeid", "node",
                                                          "index", "name", "label"};

/// The label that a value stands for, or nothing. An array is written as Python writes a tuple,
/// and an object stands for its id.
std::string json_label(const JsonValue& value);

}  // namespace betwixt
