#include "cli/json.hpp"

#include <nlohmann/json.hpp>

#include "report/text_table.hpp"

namespace betwixt {
namespace {

using Json = nlohmann::ordered_json;

Json to_object(const Attributes& attributes) {
  Json object = Json::object();
  for (const auto& entry : attributes) {
    std::visit([&](const auto& value) { object[entry.first] = value; }, entry.second);
    if (entry.second == Value(std::string(undefined))) object[entry.first] = nullptr;
  }
  return object;
}

}  // namespace

void print_json(const JsonDocument& document) {
  Json json = to_object(document.values);
  for (const auto& [name, attributes] : document.objects) json[name] = to_object(attributes);
  for (const auto& [name, rows] : document.tables) {
    json[name] = Json::array();
    for (const Attributes& row : rows) json[name].push_back(to_object(row));
  }
  for (const auto& [name, texts] : document.lists) json[name] = texts;
  // In ASCII, so that no name can steer a terminal.
  print(json.dump(2, ' ', true, Json::error_handler_t::replace) + '\n');
}

}  // namespace betwixt
