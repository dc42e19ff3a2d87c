// The program's messages, on standard error. Only print() may be called from any thread.
#pragma once

#include "engine/measure.hpp"
#include "support/notes.hpp"
#include "support/stopwatch.hpp"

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

 private:
  Level level_;
};

/// Before any file is opened. A standard stream that is closed would pass its number on to the next
/// file, and our messages would land in that.
void occupy_standard_streams();

/// The fraction done, the rate and the time left: a bar on a terminal, a line now and then in a
/// log.
class ProgressReport {
 public:
  /// Of `total` units, `done` were finished before this run.
  ProgressReport(const Terminal& terminal, const Measure& measure, double done,
                 std::uint64_t total);
  ProgressReport(const ProgressReport&) = delete;
  ProgressReport& operator=(const ProgressReport&) = delete;
  ~ProgressReport();

  void update(double done);

 private:
  Terminal terminal_;
  const Measure& measure_;
  double start_;
  double total_;
  bool interactive_;
  bool bar_shown_ = false;
  double next_report_;
  Stopwatch watch_;
};

}  // namespace betwixt
