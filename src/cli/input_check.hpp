// Tells the results of a study whose graph or tables are no longer those in their files, and
// the references that do not fit its tasks.
#pragma once

#include <set>

#include "cli/commands/compute.hpp"
#include "cli/study.hpp"

namespace betwixt {

class InputCheck {
 public:
  InputCheck(const Study& study, const Notes& notes);

  void warn_if_changed(std::uint64_t index, const Task& task);
  /// Refuses one that cannot serve. One that is missing may be on its way, and gets a warning.
  /// In a `hurry`, a large text graph is not read for its fingerprint.
  void check_reference(const Task& task, bool hurry);

 private:
  /// Returns whether it is a result, and so knows its graph.
  bool check_reference_file(const Task& task);
  /// Empty if the graph cannot be read.
  const std::string& fingerprint_for(const Arguments& arguments);
  /// The first that differs from the result's, or nothing.
  std::string changed_table(const Job& job, const Hdf5Reader& result);

  const Notes& notes_;
  std::vector<std::size_t> reading_axes_;  ///< the study's options that say how to read a graph
  /// As check_reference_file() found them: by path, measure, and whether it is of edges.
  std::map<std::tuple<std::string, std::string, bool>, bool> references_;
  std::set<std::string> missing_;               ///< references
  std::set<std::vector<std::string>> checked_;  ///< each a reference, a graph and those options
  std::map<std::vector<std::string>, std::string> fingerprints_;  ///< by path and reading options
  std::map<std::vector<std::string>, std::string> digests_;       ///< by table and graph
};

}  // namespace betwixt
