// Turns the bytes of a text file into UTF-8 with \n at the ends of lines.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

namespace betwixt {

/// UTF-16 and UTF-32 are known by their mark or their zero bytes, and XML may name its encoding.
/// Anything else is UTF-8, in which a byte that is not valid stands for its Windows-1252 character.
class Decoder {
 public:
  /// `start` is the first bytes of the file.
  explicit Decoder(std::string_view start);

  /// Moves what can be decoded from `raw` to the end of `text`; all of it if this is the `last`.
  /// Returns what is wrong with the bytes that come next, or nothing.
  std::string_view decode(std::string& raw, bool last, std::string& text);

 private:
  std::string_view append_utf8(std::string& raw, bool last, std::string& text);

  std::shared_ptr<void> converter_;
  bool after_return_ = false;
};

/// The control characters that no text file has.
inline bool is_binary(unsigned char byte) {
  return byte < 8 || (byte >= 0x0E && byte < 0x1A);
}

/// A code point in UTF-8.
std::string utf8(char32_t point);

}  // namespace betwixt
