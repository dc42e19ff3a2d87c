// The fraction done, the rate and the time left: a bar on a terminal, a line now and then in a log.
#pragma once

#include "engine/measure.hpp"
#include "jobs/terminal.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {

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
