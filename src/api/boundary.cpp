#include "api/boundary.hpp"

namespace betwixt::v2::detail {

Notes notes_of(const Call& call) {
  return Notes([&call](Notes::Kind kind, const std::string& text) {
    call.notes(spelled_as_fields(text), kind == Notes::Kind::warning);
  });
}

void end_if_cancelled(const Call& call) {
  if (call.cancelled()) throw Cancelled("the call was cancelled");
}

Figures figures_of(const Attributes& attributes) {
  return {attributes.begin(), attributes.end()};
}

}  // namespace betwixt::v2::detail
