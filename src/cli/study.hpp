// A study file: one command over graphs, option values and seeds. docs/cluster.md has its syntax.
#pragma once

#include "engine/result.hpp"
#include "measures/definition.hpp"

namespace betwixt {

struct Task {
  std::string graph;
  std::vector<std::string> values;  ///< one for each of the study's options
  std::vector<std::string> words;   ///< the command's arguments
  std::string output;
  std::string reference;  ///< may be empty
};

class Study {
 public:
  /// Refuses a file with any option or value that the command would refuse.
  explicit Study(const std::string& path);

  [[nodiscard]] const Definition& definition() const { return *definition_; }
  [[nodiscard]] const std::string& folder() const { return folder_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::vector<std::string> option_names() const { return names_of(axes_); }
  /// The graph changes slowest, then the options in the file's order, then the seed.
  [[nodiscard]] Task task(std::uint64_t index) const;

  std::string measure;  ///< what to compare with the reference, as for compare --measure

 private:
  struct Axis {
    std::string name;
    bool is_flag;
    bool is_file;
    std::vector<std::string> values;
  };

  void add_axis(const std::string& name, const std::string& values);
  /// The same for every way to write one value, such as TRUE and yes, or 0.10 and .1.
  static std::string plain_value(const Axis& axis, const std::string& value);
  [[nodiscard]] std::string beside_file(const std::string& path) const;

  std::string path_;
  const Definition* definition_ = nullptr;
  std::vector<std::string> graphs_;
  std::vector<Axis> axes_;
  std::string reference_;
  std::string folder_;
  std::uint64_t size_ = 0;
};

}  // namespace betwixt
