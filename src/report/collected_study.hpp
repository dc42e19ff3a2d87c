// The table that `study collect` wrote, read back for a report.
#pragma once

#include <functional>

#include "report/text_table.hpp"

namespace betwixt {

/// Its columns are the task, the graph, the options, and from `ranks` on what came of them. An
/// option is blank for the tasks that did not set it.
class CollectedStudy {
 public:
  using Cells = std::vector<std::string>;

  /// Refuses any other table.
  explicit CollectedStudy(const std::string& path);

  /// The number of columns, if there is no such one.
  [[nodiscard]] std::size_t column(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return column(name) < table.header.size(); }
  /// Blank if there is no such column.
  [[nodiscard]] std::string cell(const Cells& row, std::string_view name) const;
  /// Its different cells in their order, but for the blank one.
  [[nodiscard]] std::vector<std::string> values(std::size_t column) const;
  /// The graph and the options that vary, the seed aside.
  [[nodiscard]] std::vector<std::size_t> varied() const;
  [[nodiscard]] bool is_numeric(std::size_t column) const;

  /// Its tasks in groups, one for each `key`, in their order.
  [[nodiscard]] std::vector<CollectedStudy> grouped(
      const std::function<std::string(const Cells&)>& key) const;
  /// Groups of tasks that have the same command and set the same options.
  [[nodiscard]] std::vector<CollectedStudy> grids() const;

  TextTable table{{}, {}, {1}};

 private:
  CollectedStudy() = default;
};

}  // namespace betwixt
