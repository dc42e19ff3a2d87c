// The tasks of a study: each of its commands over graphs, option values and seeds.
#pragma once

#include "cli/study_file.hpp"

namespace betwixt {

struct Task {
  const Definition* definition = nullptr;
  std::string graph;
  std::vector<std::string>
      values;                      ///< for each of the study's options; empty if it has no such one
  std::vector<std::string> words;  ///< the command's arguments
  std::string output;
  std::string reference;  ///< may be empty
  std::string measure;    ///< what to compare with the reference, as for compare --measure
};

class Study {
 public:
  /// Refuses a file with any option or value that its command would refuse.
  explicit Study(const std::string& path);

  [[nodiscard]] const std::string& folder() const { return folder_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Each once, in the file's order.
  [[nodiscard]] const std::vector<std::string>& commands() const { return commands_; }
  /// Those of all commands in the file's order, then the measure if it varies, then the seed.
  [[nodiscard]] const std::vector<std::string>& option_names() const { return option_names_; }
  /// The section changes slowest, then the graph, the options in the file's order, and the seed.
  [[nodiscard]] Task task(std::uint64_t index) const;

 private:
  struct Axis {
    std::string name;
    bool is_flag;
    bool is_file;
    std::vector<std::string> values;
  };
  /// The tasks of one section.
  struct Grid {
    const Definition* definition;
    std::string measure;
    std::uint64_t size;
    std::vector<Axis> axes{};
  };

  void add_grid(const StudyFile::Section& section);
  /// Each once, so that a mistake shows before any job waits in a queue.
  void try_values(const Grid& grid) const;
  static Axis axis_for(const Definition& definition, const Setting& setting, bool is_common);
  /// The same for every way to write one value, such as TRUE and yes, or 0.10 and .1.
  static std::string plain_value(const Axis& axis, const std::string& value);
  [[nodiscard]] Task task_of(const Grid& grid, std::uint64_t index) const;
  [[nodiscard]] std::string beside_file(const std::string& path) const;

  StudyFile file_;
  std::string folder_;
  std::vector<std::string> graphs_;
  std::vector<Grid> grids_;
  std::vector<std::string> commands_;
  std::vector<std::string> option_names_;
  std::uint64_t size_ = 0;
};

}  // namespace betwixt
