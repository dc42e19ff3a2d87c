#include "report/collected_study.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "io/text/numbers.hpp"
#include "io/text/table.hpp"
#include "io/text/unpack.hpp"

namespace betwixt {

CollectedStudy::CollectedStudy(const std::string& path) {
  TextStream text(open_input(path));
  const Delimiter delimiter = find_delimiter(text.preview());
  Row row;
  while (const auto line = text.line()) {
    row.read(*line, text, delimiter);
    if (row.size() == 0 || is_filler_line(*line)) continue;
    Cells& cells = table.header.empty() ? table.header : table.rows.emplace_back();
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

std::string CollectedStudy::cell(const Cells& row, std::string_view name) const {
  return has(name) ? row[column(name)] : "";
}

std::vector<std::string> CollectedStudy::values(std::size_t column) const {
  std::vector<std::string> found;
  std::set<std::string_view> seen = {""};
  for (const Cells& row : table.rows) {
    if (column < row.size() && seen.insert(row[column]).second) found.push_back(row[column]);
  }
  return found;
}

std::vector<std::size_t> CollectedStudy::varied() const {
  std::vector<std::size_t> columns;
  for (std::size_t i = 1; i < column("ranks"); ++i) {
    const auto differs = [&](const Cells& row) { return row[i] != table.rows[0][i]; };
    if (table.header[i] != "seed" && std::ranges::any_of(table.rows, differs)) columns.push_back(i);
  }
  return columns;
}

bool CollectedStudy::is_numeric(std::size_t column) const {
  return column != 1 && std::ranges::all_of(table.rows, [&](const Cells& row) {
           return parse_local_number(row[column]).has_value();
         });
}

std::vector<CollectedStudy> CollectedStudy::grouped(
    const std::function<std::string(const Cells&)>& key) const {
  CollectedStudy empty;
  empty.table.header = table.header;
  std::vector<CollectedStudy> groups;
  std::map<std::string, std::size_t> places;
  for (const Cells& row : table.rows) {
    const auto [place, is_new] = places.try_emplace(key(row), groups.size());
    if (is_new) groups.push_back(empty);
    groups[place->second].table.rows.push_back(row);
  }
  return groups;
}

std::vector<CollectedStudy> CollectedStudy::grids() const {
  return grouped([&, end = column("ranks")](const Cells& row) {
    std::string key = cell(row, "command");
    for (std::size_t i = 2; i < end; ++i) key += row[i].empty() ? '0' : '1';
    return key;
  });
}

}  // namespace betwixt
