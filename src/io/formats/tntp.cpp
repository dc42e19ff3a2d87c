#include "io/formats/tntp.hpp"

namespace betwixt {

bool looks_like_tntp(std::string_view /*sample*/) {
  return false;
}

void read_tntp(Draft& draft) {
  draft.text.reject("TNTP is not read");
}

}  // namespace betwixt
