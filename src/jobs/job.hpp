// A measure on a graph file, from the first check to the result.
#pragma once

#include "jobs/run.hpp"
#include "jobs/table_files.hpp"

namespace betwixt {

struct Job {
  const Definition* definition = nullptr;
  Parameters given;  ///< checked; its tables are empty, and only show which are given
  TableFiles tables;
  std::uint64_t seed = 1;  ///< stored even if the measure draws nothing
  std::string input;
  ReadOptions reading;
  RunOptions options;
  std::string command_line;
};

/// Collective. Returns the prediction of a dry run. Otherwise the output is there afterwards.
std::optional<Prediction> run_job(const Job& job, const Communicator& world,
                                  const Terminal& terminal);

}  // namespace betwixt
