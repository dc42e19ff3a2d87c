#include "io/text/sheet_choice.hpp"

#include <algorithm>
#include <vector>

#include "io/text/table.hpp"
#include "io/text/table_role.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Null if none passes, or several.
template <class Test>
const Sheet* only(std::span<const Sheet> sheets, const Test& test) {
  if (std::count_if(sheets.begin(), sheets.end(), test) != 1) return nullptr;
  return &*std::find_if(sheets.begin(), sheets.end(), test);
}

bool holds(const Sheet& sheet, TableRole role) {
  return sheet.has_cells && named_table(sheet.name).role == role;
}

std::string sheet_list(std::span<const Sheet> sheets) {
  constexpr std::size_t most = 30;
  std::vector<std::string> names;
  for (const Sheet& sheet : sheets.first(std::min(sheets.size(), most))) {
    const char* const remark = sheet.part.empty() ? " (a chart)"
                               : !sheet.has_cells ? " (empty)"
                               : sheet.hidden     ? " (hidden)"
                                                  : "";
    names.push_back(fmt::format("{} {}{}", names.size() + 1, excerpt(sheet.name), remark));
  }
  if (sheets.size() > most) names.push_back(fmt::format("and {} more", sheets.size() - most));
  return join(names, ", ");
}

const Sheet* named_sheet(std::span<const Sheet> sheets, const std::string& wanted) {
  const Sheet* found = only(sheets, [&](const Sheet& sheet) { return sheet.name == wanted; });
  if (found == nullptr)
    found = only(sheets, [&](const Sheet& sheet) { return lower(sheet.name) == lower(wanted); });
  if (found != nullptr) return found;
  const std::uint64_t number = parse_count(wanted).value_or(0);
  return number >= 1 && number <= sheets.size() ? &sheets[number - 1] : nullptr;
}

const Sheet* evident_sheet(std::span<const Sheet> sheets) {
  const Sheet* found = only(sheets, [](const Sheet& sheet) { return sheet.has_cells; });
  if (found == nullptr)
    found = only(sheets, [](const Sheet& sheet) { return holds(sheet, TableRole::edges); });
  if (found != nullptr) return found;
  return only(sheets, [](const Sheet& sheet) {
    return sheet.has_cells && !holds(sheet, TableRole::nodes) && column_key(sheet.name) != "readme";
  });
}

}  // namespace

const Sheet& choose_sheet(const std::string& workbook, std::span<const Sheet> sheets,
                          const std::string& wanted) {
  if (std::none_of(sheets.begin(), sheets.end(), [](const Sheet& one) { return one.has_cells; }))
    refuse("{}: no sheet of the workbook has any cells", workbook);
  const Sheet* const sheet = wanted.empty() ? evident_sheet(sheets) : named_sheet(sheets, wanted);
  if (sheet == nullptr && wanted.empty()) {
    throw SheetUnclear(
        worded("{}: say with `sheet` which sheet holds the edges; the sheets are ", workbook),
        sheet_list(sheets));
  }
  if (sheet == nullptr) {
    refuse("{}: `sheet` {} is not in the workbook; the sheets are {}", workbook, excerpt(wanted),
           sheet_list(sheets));
  }
  if (!sheet->has_cells) {
    refuse("{}: `sheet` {} has no cells; the sheets are {}", workbook, excerpt(sheet->name),
           sheet_list(sheets));
  }
  return *sheet;
}

const Sheet* sheet_of_nodes(std::span<const Sheet> sheets, const Sheet& chosen) {
  if (holds(chosen, TableRole::nodes)) return nullptr;
  // "2020 nodes" goes with "2020 edges", and not with "2021 edges".
  const std::string subject = named_table(chosen.name).subject;
  const auto about = [&](const std::string& wanted) {
    return only(sheets, [&](const Sheet& sheet) {
      return holds(sheet, TableRole::nodes) && named_table(sheet.name).subject == wanted;
    });
  };
  if (const Sheet* const sheet = about(subject)) return sheet;
  if (const Sheet* const sheet = about("")) return sheet;
  if (evident_sheet(sheets) != &chosen) return nullptr;
  return only(sheets, [](const Sheet& sheet) { return holds(sheet, TableRole::nodes); });
}

}  // namespace betwixt
