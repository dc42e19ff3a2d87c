#include "support/unicode.hpp"

#include <array>
#include <bit>
#include <cwchar>
#include <memory>
#include <type_traits>

namespace betwixt {
namespace {

/// Null where the system has none, which leaves a thread's locale as it is.
locale_t utf8_locale() {
  static const std::unique_ptr<std::remove_pointer_t<locale_t>, void (*)(locale_t)> locale(
      newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr), freelocale);
  return locale.get();
}

}  // namespace

Character take_character(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const auto size = static_cast<std::size_t>(std::countl_one(first));
  Character found{text.substr(0, 1), first, size == 0};
  if (size >= 2 && size <= 4 && size <= text.size()) {
    char32_t code = first & (0x7FU >> size);
    bool continued = true;
    for (const char byte : text.substr(1, size - 1)) {
      continued &= (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
      code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    constexpr std::array<char32_t, 3> least = {0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (continued && code >= least.at(size - 2) && code <= 0x10FFFF && !surrogate)
      found = {text.substr(0, size), code};
  }
  text.remove_prefix(found.bytes.size());
  return found;
}

std::size_t display_width(std::string_view text) {
  const Utf8Locale scope;
  std::size_t width = 0;
  while (!text.empty()) {
    const int columns = wcwidth(static_cast<wchar_t>(take_character(text).code));
    width += columns < 0 ? 1 : static_cast<std::size_t>(columns);
  }
  return width;
}

Utf8Locale::Utf8Locale() : before_(uselocale(utf8_locale())) {}

}  // namespace betwixt
