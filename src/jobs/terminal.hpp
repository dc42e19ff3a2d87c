// The program's messages, on standard error. For the main thread alone.
#pragma once

#include <string_view>

#include "support/notes.hpp"

namespace betwixt {

class Terminal {
 public:
  /// `warnings` is --quiet, and `none` is for every rank but the first.
  enum class Level { none, warnings, all };

  explicit Terminal(Level level) : level_(level) {}

  [[nodiscard]] bool verbose() const { return level_ == Level::all; }
  [[nodiscard]] Notes notes() const;

  /// Spells the options in `message` as flags.
  static void print(std::string_view kind, std::string_view message);
  /// Shows a line that the next one, or the next message, replaces.
  static void print_passing(std::string_view line);

 private:
  Level level_;
};

/// Before any file is opened. A standard stream that is closed would pass its number on to the next
/// file, and our messages would land in that.
void occupy_standard_streams();

}  // namespace betwixt
