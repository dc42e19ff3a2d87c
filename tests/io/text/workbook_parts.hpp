// Builds a workbook from the XML of its parts, for the tests and the fuzzer.
#pragma once

#include <zlib.h>

#include <string>
#include <utility>
#include <vector>

namespace betwixt::testing {

/// Names with their content.
using ZipMembers = std::vector<std::pair<std::string, std::string>>;

/// Without compression. The layout is that of PKWARE's APPNOTE.TXT, section 4.3.
inline std::string stored_zip(const ZipMembers& members) {
  const auto number = [](std::size_t value, int size) {
    std::string bytes;
    for (; size > 0; --size, value >>= 8U) bytes += static_cast<char>(value & 0xFFU);
    return bytes;
  };
  std::string files;
  std::string directory;
  for (const auto& [name, content] : members) {
    const uLong sum = crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    const std::string header = number(20, 2) + number(0, 8) + number(sum, 4) +
                               number(content.size(), 4) + number(content.size(), 4) +
                               number(name.size(), 2) + number(0, 2);
    directory.append("PK\x01\x02").append(number(20, 2)).append(header).append(number(0, 10));
    directory.append(number(files.size(), 4)).append(name);
    files.append("PK\x03\x04").append(header).append(name).append(content);
  }
  return files + directory + "PK\x05\x06" + number(0, 4) + number(members.size(), 2) +
         number(members.size(), 2) + number(directory.size(), 4) + number(files.size(), 4) +
         number(0, 2);
}

/// The sheets Edges and Nodes, both empty until they are filled.
struct WorkbookParts {
  std::string first_sheet = "<worksheet/>";
  std::string strings = "<sst/>";
  std::string second_sheet = "<worksheet/>";
  std::string workbook = R"(<workbook><sheets><sheet name="Edges" r:id="a"/>
      <sheet name="Nodes" r:id="b"/></sheets></workbook>)";
  std::string links = R"(<Relationships>
      <Relationship Id="a" Type="x/worksheet" Target="worksheets/sheet1.xml"/>
      <Relationship Id="b" Type="x/worksheet" Target="worksheets/sheet2.xml"/>
      <Relationship Id="c" Type="x/sharedStrings" Target="sharedStrings.xml"/></Relationships>)";
  std::string root_links = R"(<Relationships>
      <Relationship Id="a" Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>)";

  [[nodiscard]] std::string zip() const {
    return stored_zip({{"_rels/.rels", root_links},
                       {"xl/workbook.xml", workbook},
                       {"xl/_rels/workbook.xml.rels", links},
                       {"xl/sharedStrings.xml", strings},
                       {"xl/worksheets/sheet1.xml", first_sheet},
                       {"xl/worksheets/sheet2.xml", second_sheet}});
  }
};

}  // namespace betwixt::testing
