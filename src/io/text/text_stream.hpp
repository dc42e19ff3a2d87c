// A user's text file, line by line or block by block, as clean UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/bytes.hpp"
#include "io/text/decoder.hpp"
#include "support/error.hpp"
#include "support/quantities.hpp"

namespace betwixt {

constexpr std::size_t max_label_bytes = 4096;
constexpr std::size_t max_nesting = 256;

/// A view that it returns is valid until the next call.
class TextStream {
 public:
  explicit TextStream(Input input);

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

  /// Whether the last line that was read stopped at the end of the file, with no line end.
  [[nodiscard]] bool unterminated() const { return unterminated_; }

  template <class... Args>
  [[noreturn]] void reject(fmt::format_string<Args...> cause, Args&&... args) const {
    refuse("{}, line {}: {}", name(), std::max<std::uint64_t>(line_number, 1),
           worded(cause, std::forward<Args>(args)...));
  }

  std::uint64_t line_number = 0;  ///< of the last line that was read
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

/// Removes the first line from `text` and returns it.
std::string_view take_line(std::string_view& text);

}  // namespace betwixt
