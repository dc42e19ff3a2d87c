#include "io/text/workbook.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "io/text/package.hpp"
#include "io/text/sheet.hpp"
#include "io/text/table.hpp"
#include "io/text/xml.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

// Which sheet of a workbook holds the edges, and which the nodes.

struct Sheet {
  std::string name;
  std::string part;  ///< empty for a chart
  bool hidden = false;
  bool has_cells = false;
};

/// Null if none passes, or several.
template <class Test>
const Sheet* only(std::span<const Sheet> sheets, const Test& test) {
  if (std::ranges::count_if(sheets, test) != 1) return nullptr;
  return &*std::ranges::find_if(sheets, test);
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

/// `wanted` is a name, a number from 1, or empty. Refuses where it would have to guess.
const Sheet& choose_sheet(const std::string& workbook, std::span<const Sheet> sheets,
                          const std::string& wanted) {
  if (std::ranges::none_of(sheets, [](const Sheet& one) { return one.has_cells; }))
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

/// The one sheet beside `chosen` that is named like nodes, or null.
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

constexpr std::size_t max_sheets = 10'000;

class Workbook {
 public:
  Workbook(std::string name, Package package, const std::string& main_part)
      : name_(std::move(name)), package_(std::move(package)) {
    Input listing = package_.open(main_part);
    const auto links = package_.links_from(main_part);
    const auto start = [&](std::string_view element, const XmlAttributes& attributes) {
      if (element == "calcpr")
        uncalculated_ = is_one_of(attributes["fullCalcOnLoad"], {"1", "true"});
      if (element == "sheet") add_sheet(attributes, links);
    };
    parse_xml_part(std::move(listing), "workbook", {start});
    find_empty_sheets();
    for (const auto& [id, link] : links) {
      if (link.type != "sharedstrings" || !package_.has(link.part)) continue;
      strings_ = SharedStrings(package_.open(link.part));
      break;
    }
  }

  [[nodiscard]] std::span<const Sheet> sheets() const { return sheets_; }

  Input open(const Sheet& sheet) {
    const std::string name = name_ + ", sheet " + excerpt(sheet.name);
    std::string csv = sheet_as_csv(package_.open(sheet.part, name), strings_, uncalculated_);
    return {name, "sheet.xlsx", held_bytes(std::move(csv)), sheet.name};
  }

 private:
  void add_sheet(const XmlAttributes& attributes,
                 const std::map<std::string, Package::Link>& links) {
    if (sheets_.size() == max_sheets)
      refuse("{}: it has more sheets than the limit of {}", name_, with_commas(max_sheets));
    Sheet sheet{.name = std::string(attributes["name"]),
                .hidden = is_one_of(attributes["state"], {"hidden", "veryHidden"})};
    // Old macro modules are listed as sheets without an id.
    if (const std::string id(attributes.with_prefix("id")); !id.empty()) {
      const auto link = links.find(id);
      if (link == links.end())
        refuse("{}: the workbook is damaged: sheet {} is missing", name_, excerpt(sheet.name));
      sheet.has_cells = link->second.type == "worksheet";
      if (sheet.has_cells) sheet.part = link->second.part;
    }
    sheets_.push_back(std::move(sheet));
  }

  /// A large sheet is taken to have cells. At worst, the user is then asked to choose.
  void find_empty_sheets() {
    std::set<std::string> parts;
    for (const Sheet& sheet : sheets_) parts.insert(sheet.part);
    std::set<std::string> empty;
    package_.each_small(parts, mebibyte, [&](const std::string& part, std::string xml) {
      if (!sheet_has_cells({name_ + ", " + printable(part), part, held_bytes(std::move(xml))}))
        empty.insert(part);
    });
    for (Sheet& sheet : sheets_) sheet.has_cells = sheet.has_cells && !empty.contains(sheet.part);
  }

  std::string name_;
  Package package_;
  std::vector<Sheet> sheets_;
  SharedStrings strings_;
  bool uncalculated_ = false;
};

/// The part that lists the sheets; empty if the zip is no document at all.
std::string main_part_of(Package& package, const std::string& name) {
  if (package.has("content.xml") && package.has("meta-inf/manifest.xml")) {
    refuse("{}: this is an OpenDocument file (.ods), which cannot be read; save it as .xlsx or CSV",
           name);
  }
  std::string part;
  if (package.has("_rels/.rels")) {
    for (const auto& [id, link] : package.links_from("")) {
      if (link.type == "officedocument") part = link.part;
    }
  }
  for (const char* const usual : {"xl/workbook.xml", "xl/workbook.bin"}) {
    if (part.empty() && package.has(usual)) part = usual;
  }
  if (part.ends_with(".bin")) {
    refuse("{}: this is a binary workbook (.xlsb), which cannot be read; save it as .xlsx or CSV",
           name);
  }
  if (part.starts_with("word/") || part.starts_with("ppt/"))
    refuse("{}: this is a Word or PowerPoint file; save the table of edges as .xlsx or CSV", name);
  return part;
}

}  // namespace

bool enter_workbook(Input& input, const std::string& sheet) {
  // Parts refer to each other in any order, so a workbook is held. Other zips stay streams.
  std::string zip;
  const bool ended = hold_up_to(4 * mebibyte, *input.bytes, zip);
  if (!may_be_package(zip) || !(ended || hold_up_to(max_held_bytes, *input.bytes, zip))) {
    if (starts_with_part(zip)) {
      refuse("{}: the workbook is larger than the limit of {}; save the sheet as CSV", input.name,
             show_size(max_held_bytes));
    }
    input.bytes = held_bytes(std::move(zip), ended ? nullptr : std::move(input.bytes));
    return false;
  }
  Package package(input.name, std::move(zip));
  const std::string main_part = main_part_of(package, input.name);
  if (main_part.empty()) {
    input.bytes = held_bytes(std::move(package).release());
    return false;
  }
  const auto workbook = std::make_shared<Workbook>(input.name, std::move(package), main_part);
  const Sheet& chosen = choose_sheet(input.name, workbook->sheets(), sheet);
  input.bytes = workbook->open(chosen).bytes;
  input.sheet = chosen.name;
  input.inner_name = std::filesystem::path(input.inner_name).stem().string() + ".xlsx";
  if (const Sheet* const nodes = sheet_of_nodes(workbook->sheets(), chosen)) {
    input.side_table = [workbook, nodes, outer = std::move(input.side_table)](
                           SideTable which) -> std::optional<Input> {
      if (which == SideTable::nodes) return workbook->open(*nodes);
      return outer ? outer(which) : std::nullopt;
    };
  }
  return true;
}

}  // namespace betwixt
