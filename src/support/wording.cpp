#include "support/wording.hpp"

#include <algorithm>

namespace betwixt {
namespace {

/// No other text in a message has it, since printable() escapes control characters.
constexpr char mark = '\x01';

template <class Spell>
std::string spelled(std::string_view message, const Spell& spell) {
  std::string text;
  for (bool is_option = false;; is_option = !is_option) {
    const std::size_t end = message.find(mark);
    const std::string piece(message.substr(0, end));
    text += is_option ? spell(piece) : piece;
    if (end == std::string_view::npos) return text;
    message.remove_prefix(end + 1);
  }
}

}  // namespace

std::string format_marking_options(fmt::string_view message, fmt::format_args arguments) {
  std::string marked(message.begin(), message.end());
  std::replace(marked.begin(), marked.end(), '`', mark);
  return fmt::vformat(marked, arguments);
}

std::string spelled_as_flags(std::string_view message) {
  return spelled(message, [](std::string name) {
    std::replace(name.begin(), name.end(), '_', '-');
    return (name.size() == 1 ? "-" : "--") + name;
  });
}

std::string spelled_as_fields(std::string_view message) {
  return spelled(message, [](const std::string& name) -> std::string {
    // These two flags are the other value of a field.
    return name == "undirected" ? "directed=False" : name == "no_header" ? "header=False" : name;
  });
}

}  // namespace betwixt
