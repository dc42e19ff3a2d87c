#include "io/formats/json.hpp"

namespace betwixt {

bool looks_like_json(std::string_view /*sample*/) {
  return false;
}

void read_json(Draft& draft) {
  draft.text.reject("JSON is not read");
}

}  // namespace betwixt
