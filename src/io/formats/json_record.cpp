#include "io/formats/json_record.hpp"

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {

void JsonRecord::value(std::string_view name, JsonKind kind, std::string_view text) {
  constexpr std::size_t deepest = 6;
  constexpr std::size_t longest_array = 32;
  constexpr std::size_t most_values = 100'000;
  JsonValue* added = &root_;
  if (open_.empty()) {
    root_.parts.clear();
    root_.cut = false;
    size_ = 0;
    line_ = stream_.line_number;
  } else if (JsonValue& parent = *open_.back();
             skipped_depth_ > 0 || open_.size() == deepest ||
             (parent.kind == JsonKind::array && parent.parts.size() == longest_array)) {
    parent.cut = true;
    if (kind >= JsonKind::array) ++skipped_depth_;
    return;
  } else {
    added = &parent.parts.emplace_back();
  }
  if (++size_ > most_values)
    stream_.reject("a node or edge holds more than the limit of {} values",
                   with_commas(most_values));
  added->name = name;
  added->key = column_key(name);
  added->kind = kind;
  added->text = text;
  if (added->is_nested()) open_.push_back(added);
}

void JsonRecord::close() {
  if (skipped_depth_ > 0) {
    --skipped_depth_;
  } else {
    open_.pop_back();
  }
}

JsonFields::JsonFields(const JsonValue& object) {
  if (object.kind != JsonKind::object) return;
  for (const JsonValue& part : object.parts) all.push_back(&part);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const JsonValue& member = *all[i];
    if (member.kind != JsonKind::object ||
        !is_one_of(member.key, {"data", "attributes", "attrs", "attr", "properties", "metadata"})) {
      continue;
    }
    flat = false;
    for (const JsonValue& part : member.parts) all.push_back(&part);
  }
}

const JsonValue* JsonFields::find(std::string_view key) const {
  const JsonValue* found = nullptr;
  for (const JsonValue* field : all) {
    if (field->key != key) continue;
    if (field->name == key) return field;
    if (found == nullptr) found = field;
  }
  return found;
}

std::string_view JsonFields::text(std::string_view key) const {
  const JsonValue* const field = find(key);
  return field == nullptr ? std::string_view() : field->text;
}

std::string json_label(const JsonValue& value) {
  if (value.kind == JsonKind::number) return plain_spelling(value.text, false).value_or(value.text);
  if (!value.is_nested()) return value.text;
  if (value.kind == JsonKind::object) {
    const JsonFields fields(value);
    for (const std::string_view key : json_id_keys) {
      if (const JsonValue* const id = fields.find(key)) return json_label(*id);
    }
    return "";
  }
  std::vector<std::string> parts;
  for (const JsonValue& part : value.parts) {
    const std::string label = part.kind == JsonKind::null ? "None" : json_label(part);
    if (part.kind == JsonKind::object || (part.is_nested() && label.empty())) return "";
    parts.push_back(part.kind == JsonKind::text ? "'" + label + "'" : label);
  }
  return value.cut ? "" : "(" + join(parts, ", ") + (parts.size() == 1 ? ",)" : ")");
}

}  // namespace betwixt
