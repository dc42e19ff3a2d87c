#include "io/formats/ucinet.hpp"

namespace betwixt {

bool looks_like_ucinet(std::string_view /*sample*/) {
  return false;
}

void read_ucinet(Draft& draft) {
  draft.text.reject("DL is not read");
}

}  // namespace betwixt
