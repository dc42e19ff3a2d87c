// The --json output of the commands.
#pragma once

#include "support/attributes.hpp"

namespace betwixt {

/// An object of plain values, then of objects, then of lists of objects or of texts.
struct JsonDocument {
  Attributes values;
  std::vector<std::pair<std::string, Attributes>> objects{};
  std::vector<std::pair<std::string, std::vector<Attributes>>> tables{};
  std::vector<std::pair<std::string, std::vector<std::string>>> lists{};
};

/// A number that is undefined or infinite becomes null.
void print_json(const JsonDocument& document);

}  // namespace betwixt
