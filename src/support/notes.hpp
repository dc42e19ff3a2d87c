// Messages on standard error.
#pragma once

#include <fmt/core.h>

#include <string_view>
#include <utility>

namespace betwixt {

class Notes {
 public:
  /// `warnings` is --quiet; `none` is for every rank but the first, and for library calls.
  enum class Level { none, warnings, all };

  explicit Notes(Level level = Level::none) : level_(level) {}

  [[nodiscard]] bool verbose() const { return level_ == Level::all; }

  template <class... Args>
  void note(fmt::format_string<Args...> message, Args&&... args) const {
    if (verbose()) print("", fmt::format(message, std::forward<Args>(args)...));
  }

  template <class... Args>
  void warn(fmt::format_string<Args...> message, Args&&... args) const {
    if (level_ != Level::none) {
      print("warning: ", fmt::format(message, std::forward<Args>(args)...));
    }
  }

  static void print(std::string_view kind, std::string_view message);

  /// Shows a line that the next one, or the next message, replaces. For terminals.
  static void print_passing(std::string_view line);

 private:
  Level level_;
};

}  // namespace betwixt
