#include "io/text/xml.hpp"

#include <expat.h>
#include <strings.h>

#include <exception>

#include "support/text.hpp"

namespace betwixt {
namespace {

class Parser {
 public:
  Parser(TextStream& stream, std::string_view root, const XmlHandler& handler)
      : stream_(stream), root_(root), handler_(handler) {
    if (!expat_) throw std::bad_alloc();
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(
        expat_.get(),
        [](void* self, const char* name, const char** pairs) {
          guard(self, [&](Parser& parser) { parser.start(name, pairs); });
        },
        [](void* self, const char* name) {
          guard(self, [&](Parser& parser) { parser.end(name); });
        });
    XML_SetCharacterDataHandler(expat_.get(), [](void* self, const char* text, int size) {
      guard(self, [&](Parser& parser) {
        if (parser.text_.size() <= 2 * max_label_bytes)
          parser.text_.append(text, static_cast<std::size_t>(size));
      });
    });
    XML_SetEntityDeclHandler(
        expat_.get(), [](void* self, const char* name, int, const char* value, int, const char*,
                         const char*, const char*, const char*) {
          if (value == nullptr) refuse_entity(self, name, 0);
        });
    XML_SetSkippedEntityHandler(expat_.get(), refuse_entity);
    XML_SetCommentHandler(expat_.get(),
                          [](void* self, const char*) { guard(self, [](Parser&) {}); });
  }

  void forbid_doctype() {
    XML_SetStartDoctypeDeclHandler(expat_.get(),
                                   [](void* self, const char*, const char*, const char*, int) {
                                     guard(self, [](Parser& parser) {
                                       parser.note_line();
                                       parser.stream_.reject("a workbook may not have a DOCTYPE");
                                     });
                                   });
  }

  void run() {
    std::string_view block = stream_.block();
    // Expat allows nothing before the declaration.
    for (; !block.empty() && (is_blank(block[0]) || block[0] == '\n'); block.remove_prefix(1)) {
      if (block[0] == '\n') ++skipped_lines_;
    }
    for (bool last = false; !last; block = stream_.block()) {
      last = block.empty();
      unheard_ += block.size();
      if (XML_Parse(expat_.get(), block.data(), static_cast<int>(block.size()), last ? 1 : 0) ==
          XML_STATUS_OK) {
        if (unheard_ > 4 * mebibyte) stream_.reject("a tag is longer than the limit of 4 MiB");
        continue;
      }
      if (error_) std::rethrow_exception(error_);
      note_line();
      stream_.reject("{} ({})",
                     last ? "the XML ends early; the file is truncated" : "the XML is malformed",
                     XML_ErrorString(XML_GetErrorCode(expat_.get())));
    }
  }

 private:
  /// Exceptions must not pass through the library.
  template <class Work>
  static void guard(void* self, const Work& work) {
    Parser& parser = *static_cast<Parser*>(self);
    if (parser.error_) return;
    parser.unheard_ = 0;
    try {
      work(parser);
    } catch (const std::exception&) {
      parser.error_ = std::current_exception();
      XML_StopParser(parser.expat_.get(), XML_FALSE);
    }
  }

  static void refuse_entity(void* self, const char* name, int /*is_parameter*/) {
    guard(self, [&](Parser& parser) {
      parser.note_line();
      parser.stream_.reject("the entity {} is defined outside the file, and is never fetched",
                            excerpt(name));
    });
  }

  static std::string local_name(std::string_view name) {
    return lower(name.substr(name.find(':') + 1));
  }
  void note_line() {
    stream_.line_number = skipped_lines_ + XML_GetCurrentLineNumber(expat_.get());
  }

  void start(const char* name, const char** pairs) {
    note_line();
    if (depth_ == 0 && local_name(name) != root_)
      stream_.reject("expected <{}>, found {}", root_, excerpt(name));
    if (++depth_ > max_nesting)
      stream_.reject("elements are nested deeper than the limit of {}", max_nesting);
    text_.clear();
    handler_.start(local_name(name), XmlAttributes(pairs));
  }

  void end(const char* name) {
    --depth_;
    handler_.end(local_name(name), text_);
    text_.clear();
  }

  TextStream& stream_;
  std::string_view root_;
  const XmlHandler& handler_;
  /// The text is decoded already, whatever the file declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{XML_ParserCreate("UTF-8"),
                                                                 XML_ParserFree};
  std::exception_ptr error_;
  std::string text_;
  std::size_t depth_ = 0;
  std::uint64_t skipped_lines_ = 0;
  std::uint64_t unheard_ = 0;  ///< bytes since the library last reported anything
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (strncasecmp(pair[0], name.data(), name.size()) == 0 && pair[0][name.size()] == '\0')
      return pair[1];
  }
  return {};
}

std::string_view XmlAttributes::with_prefix(std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    const std::string_view whole = pair[0];
    const std::size_t colon = whole.find(':');
    if (colon != std::string_view::npos && whole.substr(colon + 1) == name) return pair[1];
  }
  return {};
}

void parse_xml(TextStream& stream, std::string_view root, const XmlHandler& handler) {
  Parser(stream, root, handler).run();
}

void parse_xml_part(Input input, std::string_view root, const XmlHandler& handler) {
  TextStream stream(std::move(input));
  Parser parser(stream, root, handler);
  parser.forbid_doctype();
  parser.run();
}

}  // namespace betwixt
