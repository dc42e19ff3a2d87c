// The characters of UTF-8 text, and the room that they take on a terminal.
#pragma once

#include <clocale>
#include <string_view>

namespace betwixt {

struct Character {
  std::string_view bytes;
  char32_t code = 0;
  bool valid = true;  ///< otherwise it is one byte, which `code` has
};

/// Removes the first character of a text that is not empty.
Character take_character(std::string_view& text);

/// Two columns for a wide character, and none for a combining mark.
std::size_t display_width(std::string_view text);

/// While it lives, the C library takes this thread's text as UTF-8, if the system can.
class Utf8Locale {
 public:
  Utf8Locale();
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(before_); }

 private:
  locale_t before_;
};

}  // namespace betwixt
