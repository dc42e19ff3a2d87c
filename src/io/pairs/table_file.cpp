#include "io/pairs/table_file.hpp"

#include <filesystem>

#include "io/text/table.hpp"
#include "io/text/unpack.hpp"
#include "io/text/workbook.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Nothing unless the file is a workbook with such a sheet.
std::optional<Input> open_sheet(const std::string& path, const std::string& sheet) {
  try {
    if (sheet.empty() || !is_plain_file(path)) return std::nullopt;
    if (Input input = open_input(path, sheet); input.sheet) return input;
  } catch (const Error& error) {
    if (error.status() != Status::refused) throw;
  }
  return std::nullopt;
}

std::optional<OpenTable> open_named_sheet(const TableFile& file) {
  const std::size_t colon = file.choice.find(':');
  const std::string sheet = file.choice.substr(0, colon);
  // A small number alone is a column's.
  if (colon == std::string::npos && parse_count(sheet).value_or(1000) < 1000) return std::nullopt;
  std::optional<Input> input = open_sheet(file.path, sheet);
  if (!input) return std::nullopt;
  return OpenTable{std::move(*input),
                   colon == std::string::npos ? "" : file.choice.substr(colon + 1)};
}

Input open_evident_table(const std::string& path) {
  try {
    return open_input(path);
  } catch (const SheetUnclear& unclear) {
    refuse("{}: say which sheet to read, as in {}:SHEET or {}:SHEET:COLUMN; the sheets are {}",
           printable(path), printable(path), printable(path), unclear.sheets());
  }
}

OpenTable doubting_edges(Input input, const TableFile& file, const Notes& notes) {
  if (input.sheet && named_table(*input.sheet).role == TableRole::edges) {
    notes.warn("{}: its sheet {} was read, which may have the edges; {}:SHEET reads another",
               input.name, excerpt(*input.sheet), printable(file.path));
  }
  return {std::move(input), file.choice};
}

}  // namespace

TableFile TableFile::named(const std::string& word) {
  std::error_code ignored;
  if (std::filesystem::exists(word, ignored)) return {word, ""};
  // The name of a column may have a colon too.
  for (std::size_t at = word.rfind(':'); at != std::string::npos && at > 0;
       at = word.rfind(':', at - 1)) {
    if (word.substr(0, at) == "-" || std::filesystem::exists(word.substr(0, at), ignored))
      return {word.substr(0, at), word.substr(at + 1)};
  }
  return {word.substr(0, word.rfind(':')), ""};
}

OpenTable open_weights(const TableFile& file, const Notes& notes) {
  if (auto named = open_named_sheet(file)) return std::move(*named);
  if (auto sheet = open_sheet(file.path, "weights")) return {std::move(*sheet), file.choice};
  Input input = open_evident_table(file.path);
  if (!input.side_table || !is_plain_file(file.path)) return {std::move(input), file.choice};
  std::vector<char> passed(1U << 16U);
  while (input.bytes->read(passed) > 0) {
  }
  if (auto nodes = input.side_table(SideTable::nodes)) return {std::move(*nodes), file.choice};
  return doubting_edges(open_input(file.path), file, notes);
}

OpenTable open_trips(const TableFile& file, const Notes& notes) {
  if (auto named = open_named_sheet(file)) return std::move(*named);
  for (const char* const name : {"trips", "od", "demand", "flows"}) {
    if (auto sheet = open_sheet(file.path, name)) return {std::move(*sheet), file.choice};
  }
  return doubting_edges(open_evident_table(file.path), file, notes);
}

}  // namespace betwixt
