// Streams the values of a JSON file.
#pragma once

#include <cstdint>
#include <string_view>

#include "io/text/text_stream.hpp"

namespace betwixt {

enum class JsonKind : std::uint8_t { null, boolean, number, text, array, object };

/// The stream's line number is kept current.
struct JsonHandler {
  /// A whole value, or the start of an array or object. `name` is empty outside an object.
  std::function<void(std::string_view name, JsonKind kind, std::string_view text)> value;
  /// The end of an array or object.
  std::function<void()> close;
};

/// The length of the array or object at the start of `text`, or npos if it does not end there.
std::size_t json_extent(std::string_view text);

/// Refuses malformed JSON, but allows comments and trailing commas. Python's NaN and Infinity come
/// as texts, and a file with an array or object on each line comes as one array.
void parse_json(TextStream& stream, const JsonHandler& handler);

}  // namespace betwixt
