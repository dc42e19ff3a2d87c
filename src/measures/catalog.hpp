// All the measures.
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

const std::vector<Definition>& definitions();

/// Null if there is none of that name.
const Definition* find_definition(std::string_view name);

}  // namespace betwixt
