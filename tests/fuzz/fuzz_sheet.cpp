// A libFuzzer target for workbooks. The input is the XML of the parts, with form feeds between
// them, and is zipped here. A part that is empty or missing gets a valid default.
// A workbook may be refused. It may not crash, hang, or give CSV with an open quote or row.
#include <algorithm>
#include <cstdlib>
#include <string>

#include "io/text/bytes.hpp"
#include "io/text/unpack.hpp"
#include "io/text/workbook_parts.hpp"
#include "support/error.hpp"

namespace {

void check_sheet(const betwixt::Input& input) {
  std::string csv;
  betwixt::hold_up_to(SIZE_MAX, *input.bytes, csv);
  if (!input.sheet || csv.empty()) return;
  if (csv.back() != '\n' || std::count(csv.begin(), csv.end(), '"') % 2 != 0) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  betwixt::testing::WorkbookParts parts;
  std::string wanted;
  std::string_view rest(data, size);
  for (std::string* const part : {&parts.first_sheet, &parts.strings, &parts.second_sheet,
                                  &parts.workbook, &parts.links, &parts.root_links, &wanted}) {
    const std::string_view text = rest.substr(0, rest.find('\f'));
    if (!text.empty()) *part = text;
    rest.remove_prefix(std::min(rest.size(), text.size() + 1));
  }
  try {
    const betwixt::Input input = betwixt::input_from_memory("input", parts.zip(), wanted);
    check_sheet(input);
    if (!input.side_table) return 0;
    if (const auto nodes = input.side_table(betwixt::SideTable::nodes)) check_sheet(*nodes);
  } catch (const betwixt::Error& error) {
    if (error.status() != betwixt::Status::refused) std::abort();
  }
  return 0;
}
