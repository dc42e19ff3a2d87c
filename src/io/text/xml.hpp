// Streams the elements of an XML file. Nothing outside the file is ever fetched.
#pragma once

#include <functional>
#include <string_view>

#include "io/text/text_stream.hpp"

namespace betwixt {

class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  /// In any letter case; empty if there is none.
  std::string_view operator[](std::string_view name) const;
  /// One that has a prefix, whichever it is: "id" finds r:id.
  [[nodiscard]] std::string_view with_prefix(std::string_view name) const;

 private:
  const char** pairs_;
};

/// Names come in lower case and without their prefix. The stream's line number is kept current.
struct XmlHandler {
  std::function<void(std::string_view name, const XmlAttributes&)> start;
  /// `text` is what came since the last tag; only its start if it is longer than any label.
  std::function<void(std::string_view name, std::string_view text)> end = [](auto, auto) {};

  template <class Reader>
  static XmlHandler of(Reader& reader) {
    return {std::bind_front(&Reader::start, &reader), std::bind_front(&Reader::end, &reader)};
  }
};

/// Refuses malformed XML, and a document whose outermost element is not `root`.
void parse_xml(TextStream& stream, std::string_view root, const XmlHandler& handler);
/// For a part of a workbook, which may have no DOCTYPE: entities would get round its size limit.
void parse_xml_part(Input input, std::string_view root, const XmlHandler& handler);

}  // namespace betwixt
