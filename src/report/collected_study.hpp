// The table that `study collect` wrote.
#pragma once

#include <optional>

#include "report/text_table.hpp"

namespace betwixt {

/// Its columns are the task, the graph, the options, and from `ranks` on what came of them.
class CollectedStudy {
 public:
  /// In the last column.
  static constexpr std::string_view between_warnings = " | ";

  /// Refuses any other table.
  explicit CollectedStudy(const std::string& path);

  /// The number of columns, if there is no such one.
  [[nodiscard]] std::size_t column(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return column(name) < table.header.size(); }
  /// Its different cells, in their order.
  [[nodiscard]] std::vector<std::string> values(std::size_t column) const;
  /// The graph and the options that vary, the seed aside.
  [[nodiscard]] std::vector<std::size_t> varied() const;
  [[nodiscard]] bool is_numeric(std::size_t column) const;

  TextTable table{{}, {}, {1}};
};

}  // namespace betwixt
