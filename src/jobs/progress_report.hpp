// The share done, the rate and the time left: a bar on a terminal, a line now and then in a log.
#pragma once

#include "engine/measure.hpp"
#include "support/notes.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {

class Progress {
 public:
  /// Of `total` units, `done` were finished before this run.
  Progress(const Notes& notes, const Plan& plan, std::uint64_t done, std::uint64_t total);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(std::uint64_t done);

 private:
  Notes notes_;
  const Plan& plan_;
  std::uint64_t start_;
  std::uint64_t total_;
  bool terminal_;
  bool bar_shown_ = false;
  double next_report_;
  Stopwatch watch_;
};

}  // namespace betwixt
