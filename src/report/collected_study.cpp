#include "report/collected_study.hpp"

#include <algorithm>
#include <set>

#include "io/text/table.hpp"
#include "io/text/unpack.hpp"
#include "support/text.hpp"

namespace betwixt {

CollectedStudy::CollectedStudy(const std::string& path) {
  TextStream text(open_input(path));
  const char delimiter = find_delimiter(text.preview());
  Row row;
  while (const auto line = text.line()) {
    row.read(*line, text, delimiter);
    if (row.size() == 0 || is_filler_line(*line)) continue;
    std::vector<std::string>& cells =
        table.header.empty() ? table.header : table.rows.emplace_back();
    for (std::size_t i = 0, count = &cells == &table.header ? row.size() : table.header.size();
         i < count; ++i)
      cells.emplace_back(row[i]);
    if (column("task") != 0 || !has("seconds_compute")) break;
  }
  if (column("task") != 0 || !has("seconds_compute") || !has("ranks"))
    refuse("{} is no result, backbone or collected study", text.name());
}

std::size_t CollectedStudy::column(std::string_view name) const {
  return static_cast<std::size_t>(std::ranges::find(table.header, name) - table.header.begin());
}

std::vector<std::string> CollectedStudy::values(std::size_t column) const {
  std::vector<std::string> found;
  std::set<std::string_view> seen;
  for (const auto& row : table.rows) {
    if (column < row.size() && seen.insert(row[column]).second) found.push_back(row[column]);
  }
  return found;
}

std::vector<std::size_t> CollectedStudy::varied() const {
  std::vector<std::size_t> columns;
  for (std::size_t i = 1; i < column("ranks"); ++i) {
    if (table.header[i] != "seed" && values(i).size() > 1) columns.push_back(i);
  }
  return columns;
}

bool CollectedStudy::is_numeric(std::size_t column) const {
  return column != 1 && std::ranges::all_of(table.rows, [&](const auto& row) {
           return parse_local_number(row[column]).has_value();
         });
}

}  // namespace betwixt
