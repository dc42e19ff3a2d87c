#include "io/text/text_stream.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "support/interruption.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace betwixt {
namespace {

using namespace std::string_view_literals;

std::string declared_encoding(std::string_view start) {
  if (!start.starts_with("<?xml")) return "";
  start = start.substr(0, start.find("?>"));
  const std::size_t open = start.find_first_of("\"'", start.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string name =
      lower(start.substr(open + 1, start.find(start[open], open + 1) - open - 1));
  // Files that were saved again often keep a declaration that is no longer true.
  const bool usual = name.starts_with("utf") || name.starts_with("ucs") ||
                     is_one_of(name, {"iso-8859-1", "latin1", "windows-1252", "us-ascii", "ascii"});
  return usual || name.find('/') != std::string::npos ? "" : name;
}

std::string encoding_of(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(start.size(), 512) / 2;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * pairs; ++i) zeros.at(i % 2) += start[i] == '\0' ? 1U : 0U;
  if (zeros[1] > pairs / 4 && zeros[0] <= zeros[1] / 16) return "UTF-16LE";
  if (zeros[0] > pairs / 4 && zeros[1] <= zeros[0] / 16) return "UTF-16BE";
  return declared_encoding(start);
}

/// Null if iconv does not know the encoding.
std::shared_ptr<void> converter_from(const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return nullptr;
  return {opened, iconv_close};
}

/// Takes what it can off `raw`, and sets `invalid` if the next bytes are no character.
std::string convert(void* converter, std::string& raw, bool last, bool& invalid) {
  std::string text(4 * raw.size() + 16, '\0');
  char* in = raw.data();
  char* out = text.data();
  std::size_t in_left = raw.size();
  std::size_t out_left = text.size();
  invalid = iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX && errno == EILSEQ;
  if (last) iconv(converter, nullptr, nullptr, &out, &out_left);
  raw.erase(0, raw.size() - in_left);
  text.resize(text.size() - out_left);
  return text;
}

const std::string& from_windows_1252(unsigned char byte) {
  static const auto characters = [] {
    const auto converter = converter_from("WINDOWS-1252");
    if (!converter) fail("iconv does not know Windows-1252; are its modules installed?");
    std::array<std::string, 256> all;
    for (char32_t code = 0x80; code < all.size(); ++code) {
      std::string raw(1, static_cast<char>(code));
      bool unused = false;  // five bytes are, and stand for the control characters of their codes
      all.at(code) = convert(converter.get(), raw, true, unused);
      if (unused) all.at(code) = utf8(code);
    }
    return all;
  }();
  return characters.at(byte);
}

bool is_plain(char c) {
  return static_cast<signed char>(c) >= ' ' || c == '\n' || c == '\t';
}

/// How many bytes at the start need no change. Whole blocks are tested with vector instructions.
std::size_t plain_length(std::string_view bytes) {
  constexpr std::size_t block = 64;
  std::size_t length = 0;
  for (; length + block <= bytes.size(); length += block) {
    std::uint8_t odd = 0;
    for (std::size_t i = 0; i < block; ++i)
      odd |= static_cast<std::uint8_t>(!is_plain(bytes[length + i]));
    if (odd != 0) break;
  }
  while (length < bytes.size() && is_plain(bytes[length])) ++length;
  return length;
}

constexpr std::size_t read_size = std::size_t{1} << 18U;

}  // namespace

std::string utf8(char32_t point) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(point), bytes.data());
  return {bytes.begin(), bytes.begin() + size};
}

std::string TextOptions::delimiter_as_written() const {
  return is_one_of(lower(delimiter), {"tab", "\\t"}) ? "\t"
         : lower(delimiter) == "space"               ? " "
                                                     : delimiter;
}

void TextOptions::check() const {
  if (!encoding.empty() && !converter_from(encoding))
    refuse("there is no `encoding` {}; the command iconv -l lists them", excerpt(encoding));
  const std::string written = delimiter_as_written();
  std::string_view rest = written;
  if (!rest.empty() && (!take_character(rest).valid || !rest.empty() ||
                        written.find_first_of("\"\n\r\f") != std::string::npos))
    refuse(
        "`delimiter` must be tab, space, or one character that is no quote and no line end; not {}",
        excerpt(delimiter));
}

Decoder::Decoder(std::string_view start, const TextOptions& options)
    : delimiter_(options.delimiter) {
  const std::string encoding = options.encoding.empty() ? encoding_of(start) : options.encoding;
  if (!encoding.empty()) converter_ = converter_from(encoding);
}

std::string_view Decoder::decode(std::string& raw, bool last, std::string& text) {
  if (!converter_) return append_utf8(raw, last, text);
  bool invalid = false;
  std::string converted = convert(converter_.get(), raw, last, invalid);
  const std::string_view problem = append_utf8(converted, true, text);
  if (!problem.empty()) return problem;
  if (invalid) return "the text is not valid in its encoding";
  return last && !raw.empty() ? "the file is truncated in the middle of a character" : "";
}

std::string_view Decoder::append_utf8(std::string& raw, bool last, std::string& text) {
  std::string_view rest = raw;
  while (!rest.empty()) {
    if (std::exchange(after_return_, false) && rest[0] == '\n') rest.remove_prefix(1);
    const std::size_t plain = plain_length(rest);
    text += rest.substr(0, plain);
    rest.remove_prefix(plain);
    if (rest.empty() || (!last && rest.size() < 4)) break;
    const auto byte = static_cast<unsigned char>(rest[0]);
    const std::string_view character = take_character(rest).bytes;
    if (character.size() > 1) {
      // A byte order mark may also stand where two files were joined.
      if (character != "\xEF\xBB\xBF") text += character;
    } else if (byte >= 0x80) {
      text += from_windows_1252(byte);
      assumed_windows_1252 = true;
    } else if (byte == '\r' || byte == '\f') {
      text += '\n';
      after_return_ = byte == '\r';
    } else if (is_binary(byte) && character != delimiter_) {
      return "this is a binary file, not text";
    } else if (byte != 0x1A) {  // DOS marks the end of a file with this one
      text += character;
    }
  }
  raw.erase(0, raw.size() - rest.size());
  return "";
}

bool TextStream::fill() {
  if (ended_) return false;
  allow_interruption(read_size);
  text_.erase(0, std::exchange(start_, 0));
  std::size_t size = raw_.size();
  raw_.resize(size + read_size);
  while (!ended_ && size < raw_.size()) {
    const std::size_t count = input_.bytes->read(std::span(raw_).subspan(size));
    size += count;
    ended_ = count == 0;
  }
  raw_.resize(size);
  if (!decoder_) {
    if (raw_.starts_with("\x89HDF")) {
      refuse(
          "an HDF5 file cannot be read here; it must be a plain file, given by name where a "
          "graph or a result belongs");
    }
    decoder_.emplace(raw_, sheet() ? TextOptions() : options);
  }
  const std::string_view problem = decoder_->decode(raw_, ended_, text_);
  if (problem.empty()) return true;
  line_number += 1 + static_cast<std::uint64_t>(std::ranges::count(text_, '\n'));
  reject("{}", problem);
}

std::string_view TextStream::preview() {
  // The rows of a matrix may be long, and it takes a few to know one.
  const auto wants_lines = [&] {
    std::string_view rest = unread();
    for (int lines = 0; lines < 8; ++lines) take_line(rest);
    return rest.empty() && unread().size() < 4 * mebibyte;
  };
  while ((unread().size() < read_size || wants_lines()) && fill()) {
  }
  const std::size_t last = unread().rfind('\n');
  return ended_ || last == std::string_view::npos ? unread() : unread().substr(0, last + 1);
}

std::optional<std::string_view> TextStream::line() {
  std::size_t end = unread().find('\n');
  while (end == std::string_view::npos) {
    const std::size_t searched = unread().size();
    if (searched > longest_line) {
      ++line_number;
      reject("the line is longer than {}", show_size(longest_line));
    }
    if (!fill()) {
      if (searched == 0) return std::nullopt;
      unterminated_ = true;
      break;
    }
    end = unread().find('\n', searched);
  }
  const std::string_view found = unread().substr(0, end);
  start_ += found.size() + (unterminated_ ? 0 : 1);
  ++line_number;
  return found;
}

void TextStream::start_table() {
  for (std::uint64_t row = 0; row < options.skip_rows;) {
    const auto skipped = line();
    if (!skipped)
      reject("the file ends before the {} of `skip_rows`", counted(*options.skip_rows, "row"));
    // A cell of a sheet may have several lines.
    const bool is_open = sheet() && std::ranges::count(last_skipped, '"') % 2 != 0;
    last_skipped = (is_open ? last_skipped : "") + std::string(*skipped);
    if (!sheet() || std::ranges::count(last_skipped, '"') % 2 == 0) ++row;
  }
  const std::string written = options.delimiter_as_written();
  std::string_view rest = written;
  if (!sheet() && !rest.empty() && (!options.shared || preview().find(rest) != std::string::npos))
    delimiter = take_character(rest).code;
}

void TextStream::note_encoding(const Notes& notes) const {
  if (!decoder_ || !decoder_->assumed_windows_1252) return;
  notes.note("{}: it is not UTF-8, so Windows-1252 was assumed; `encoding` names another", name());
}

std::string_view TextStream::block() {
  while (unread().empty() && fill()) {
  }
  const std::string_view found = unread();
  start_ = text_.size();
  return found;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

std::string_view after_comments(std::string_view text) {
  for (text = trim(text);; text = trim(text)) {
    if (text.starts_with("/*")) {
      text.remove_prefix(std::min(text.size() - 2, text.find("*/", 2)) + 2);
    } else if (text.starts_with("//") || text.starts_with('#') || text.starts_with("```")) {
      take_line(text);
    } else {
      return text;
    }
  }
}

}  // namespace betwixt
