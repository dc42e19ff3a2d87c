// Tells the results of a study whose graph or tables are no longer those in their files.
#pragma once

#include <map>

#include "cli/commands/compute.hpp"
#include "cli/study.hpp"

namespace betwixt {

class InputCheck {
 public:
  InputCheck(const Study& study, const Notes& notes)
      : definition_(study.definition()), notes_(notes) {}

  void warn_if_changed(std::uint64_t index, const Task& task);

 private:
  /// Empty if the graph cannot be read.
  const std::string& fingerprint_for(const Arguments& arguments);
  /// The first that differs from the result's, or nothing.
  std::string changed_table(const Job& job, const Hdf5Reader& result);

  const Definition& definition_;
  const Notes& notes_;
  std::map<std::vector<std::string>, std::string> fingerprints_;  ///< by path and reading options
  std::map<std::vector<std::string>, std::string> digests_;       ///< by table and graph
};

}  // namespace betwixt
