// A user's text file, line by line or block by block, as clean UTF-8.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/bytes.hpp"
#include "support/error.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// A character, or one of the codes in table.hpp.
using Delimiter = char32_t;

/// What the user has said about a text. What is empty is left to the reader.
struct TextOptions {
  std::string encoding{};
  std::string delimiter{};  ///< one character, tab or space
  std::optional<std::uint64_t> skip_rows{};
  /// The run reads several tables with these options, so they need not be meant for this one.
  bool shared = false;

  /// Refuses an encoding that iconv lacks, and a delimiter that is none.
  void check() const;
  [[nodiscard]] std::string delimiter_as_written() const;
};

/// For a table in memory, which its caller has written as plain CSV.
inline const TextOptions frame_text{.delimiter = ",", .skip_rows = 0};

/// Turns the bytes of a text file into UTF-8 with \n at the ends of lines. Unless the user names
/// the encoding, UTF-16 and UTF-32 are known by their mark or their zero bytes, and XML may name
/// its own. Anything else is UTF-8, in which a byte that is not valid is one of Windows-1252.
class Decoder {
 public:
  /// `start` is the first bytes of the file.
  Decoder(std::string_view start, const TextOptions& options);

  /// Moves what can be decoded from `raw` to the end of `text`; all of it if this is the `last`.
  /// Returns what is wrong with the bytes that come next, or nothing.
  std::string_view decode(std::string& raw, bool last, std::string& text);

  bool assumed_windows_1252 = false;

 private:
  std::string_view append_utf8(std::string& raw, bool last, std::string& text);

  std::shared_ptr<void> converter_;
  std::string delimiter_;  ///< it may be a control character
  bool after_return_ = false;
};

/// The control characters that no text file has.
inline bool is_binary(unsigned char byte) {
  return byte < 8 || (byte >= 0x0E && byte < 0x1A);
}

/// A code point in UTF-8.
std::string utf8(char32_t point);

constexpr std::size_t max_label_bytes = 4096;
constexpr std::size_t max_nesting = 256;

/// A view that it returns is valid until the next call.
class TextStream {
 public:
  explicit TextStream(Input input, TextOptions wanted = {})
      : options(std::move(wanted)), input_(std::move(input)) {}

  [[nodiscard]] const std::string& name() const { return input_.name; }
  [[nodiscard]] const std::string& inner_name() const { return input_.inner_name; }
  [[nodiscard]] const std::optional<std::string>& sheet() const { return input_.sheet; }
  /// Once the text is read: another table of its archive or workbook.
  [[nodiscard]] std::optional<Input> side_table(SideTable kind) const {
    return input_.side_table ? input_.side_table(kind) : std::nullopt;
  }

  /// The whole lines in the next quarter megabyte, or more if they are long. They are left to be
  /// read.
  std::string_view preview();
  [[nodiscard]] bool preview_is_all() const { return ended_; }
  /// The next line without its end, or nothing at the end of the file.
  std::optional<std::string_view> line();
  /// Some more text; empty at the end of the file. The caller then keeps the line number.
  std::string_view block();

  /// For a text that is a table, before any of it is read. Applies `skip_rows` and `delimiter`.
  void start_table();
  /// Says so if the encoding was a guess.
  void note_encoding(const Notes& notes) const;

  /// Whether the last line that was read stopped at the end of the file, with no line end.
  [[nodiscard]] bool unterminated() const { return unterminated_; }
  /// If so, the end of a refusal: "; the file may be truncated".
  [[nodiscard]] std::string_view if_cut() const {
    return unterminated_ ? "; the file may be truncated" : "";
  }

  /// These refuse the file: as a whole, at a line, or at the last line that was read.
  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> cause, Args&&... args) const {
    betwixt::refuse("{}: {}", name(), worded(cause, std::forward<Args>(args)...));
  }
  template <class... Args>
  [[noreturn]] void reject_at(std::uint64_t line, fmt::format_string<Args...> cause,
                              Args&&... args) const {
    betwixt::refuse("{}, line {}: {}", name(), std::max<std::uint64_t>(line, 1),
                    worded(cause, std::forward<Args>(args)...));
  }
  template <class... Args>
  [[noreturn]] void reject(fmt::format_string<Args...> cause, Args&&... args) const {
    reject_at(line_number, cause, std::forward<Args>(args)...);
  }

  const TextOptions options;
  std::optional<Delimiter> delimiter;  ///< the user's
  std::string last_skipped;            ///< the last line that `skip_rows` has left out
  std::uint64_t line_number = 0;       ///< of the last line that was read
  std::uint64_t longest_line = 16 * mebibyte;

 private:
  bool fill();
  [[nodiscard]] std::string_view unread() const { return std::string_view(text_).substr(start_); }

  Input input_;
  std::optional<Decoder> decoder_;
  std::string raw_;
  std::string text_;
  std::size_t start_ = 0;
  bool ended_ = false;
  bool unterminated_ = false;
};

/// The base of a reader that passes on to a builder what it finds in that builder's text.
template <class Builder>
class ReaderFor {
 public:
  explicit ReaderFor(Builder& builder) : builder_(builder), text_(builder.text) {}

 protected:
  Builder& builder_;
  TextStream& text_;
};

/// Removes the first line from `text` and returns it.
std::string_view take_line(std::string_view& text);
/// Without the blanks, the comments of JSON or DOT, and the Markdown fence at its start.
std::string_view after_comments(std::string_view text);

}  // namespace betwixt
