#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "io/text/bytes.hpp"
#include "io/text/unpack.hpp"
#include "io/text/workbook_parts.hpp"
#include "support/error.hpp"

namespace betwixt {
namespace {

using ::testing::HasSubstr;
using testing::stored_zip;
using testing::WorkbookParts;

std::string whole_text(const Input& input) {
  std::string text;
  hold_up_to(SIZE_MAX, *input.bytes, text);
  return text;
}

/// The edges and then each side table, with bars between them; or else the refusal.
std::string tables_in(const std::string& file, const std::string& sheet = "") {
  try {
    const Input input = input_from_memory("file", file, sheet);
    std::string text = whole_text(input);
    for (const SideTable which : {SideTable::nodes, SideTable::properties}) {
      const auto table = input.side_table ? input.side_table(which) : std::nullopt;
      if (table) text += "|" + whole_text(*table);
    }
    return text;
  } catch (const Error& error) {
    return "refused: " + spelled_as_flags(error.what());
  }
}

std::string sheet_with(const std::string& rows) {
  return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>";
}

std::string csv_of_rows(const std::string& rows, const std::string& strings = "") {
  return tables_in(WorkbookParts{sheet_with(rows), "<sst>" + strings + "</sst>"}.zip());
}

/// Each sheet holds its own name, unless that starts with "Empty".
std::string workbook_with(const std::vector<std::string>& names) {
  testing::ZipMembers members;
  std::string sheets;
  std::string links;
  for (const std::string& name : names) {
    sheets += fmt::format("<sheet name='{0}' r:id='{1}'/>", name, members.size());
    links += fmt::format("<Relationship Id='{0}' Type='x/worksheet' Target='/xl/{0}.xml'/>",
                         members.size());
    const std::string text = name.starts_with("Empty") ? "" : name;
    members.emplace_back(fmt::format("xl/{}.xml", members.size()),
                         sheet_with("<row><c t='str'><v>" + text + "</v></c></row>"));
  }
  members.emplace_back("xl/workbook.xml", "<workbook><sheets>" + sheets + "</sheets></workbook>");
  members.emplace_back("xl/_rels/workbook.xml.rels",
                       "<Relationships>" + links + "</Relationships>");
  return stored_zip(members);
}

TEST(Workbook, NumbersComeInPlainForm) {
  for (const auto& [stored, plain] : std::vector<std::pair<std::string, std::string>>{
           {"2.0", "2"},
           {"1E+5", "100000"},
           {"-0", "0"},
           {"007", "7"},
           {"1.1000000000000001", "1.1"},
           {"2.5E-2", "0.025"},
           {"1E+16", "10000000000000000"},
           {"-1.23456789012345E+17", "-123456789012345000"},
           {"18446744073709551617", "18446744073709551617"},
           {"1E+300", "1e+300"}}) {
    EXPECT_EQ(csv_of_rows("<row><c><v>" + stored + "</v></c></row>"), plain + "\n");
  }
}

TEST(Workbook, CellsOfEveryType) {
  EXPECT_EQ(csv_of_rows(R"(<row><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="s"><v>0</v></c>
      <c t="inlineStr"><is><t>a,"b"</t></is></c><c t="b"><v>1</v></c><c t="b"><v>0</v></c>
      <c t="e"><v>#N/A</v></c><c t="str"><f>A1</f><v>007</v></c><c><f>1+1</f><v>2</v></c>
      <c t="d"><v>2020-01-02</v></c><c t="str"><f>""</f><v/></c></row>)",
                        R"(<si><t/></si>
      <si><r><rPr><b/></rPr><t xml:space="preserve">R &amp; </t></r><r><t>D</t></r>
          <rPh><t>sound</t></rPh></si>
      <si><t>a_x000A_b_x005F_x0041__xD83D__xDE00_</t></si>)"),
            "R & D,\"a\nb_x0041_😀\",,\"a,\"\"b\"\"\",TRUE,FALSE,\"#N/A\",007,2,2020-01-02\n");
}

TEST(Workbook, GapsKeepTheirPlaceAndStyleAloneIsNothing) {
  EXPECT_EQ(csv_of_rows(R"(<row r="2"><c r="B2"><v>1</v></c><c r="D2"><v>2</v></c><c><v>3</v></c>
      <c r="XFD2" s="1"/></row><row r="4"/><row><c><v>4</v></c></row>
      <row r="1048576"><c r="A1048576" s="1"/></row>)"),
            "\n,1,,2,3\n\n\n4\n");
}

TEST(Workbook, PrefixesAndStrictNamespaces) {
  WorkbookParts parts;
  parts.first_sheet = R"(<x:worksheet xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main">
      <x:sheetData><x:row><x:c><x:v>5</x:v></x:c></x:row></x:sheetData></x:worksheet>)";
  parts.workbook = R"(<x:workbook><x:sheet name="S" sheetId="1" rel:id="a"/></x:workbook>)";
  parts.links = R"(<Relationships><Relationship Id="a" Target="/XL/worksheets/Sheet1.xml"
      Type="http://purl.oclc.org/ooxml/officeDocument/relationships/worksheet"/></Relationships>)";
  EXPECT_EQ(tables_in(parts.zip()), "5\n");
  EXPECT_EQ(input_from_memory("file", parts.zip()).sheet, "S");
}

TEST(Workbook, FaultsAreNamed) {
  for (const auto& [rows, cause] : std::vector<std::pair<std::string, std::string>>{
           {"<c r='B1'><f>A1</f><v/></c>", "formula in cell B1 has no stored result"},
           {"<c t='s'><v>0</v></c>", "not the number of a shared string"},
           {"<c><v>abc</v></c>", "cell A1 holds 'abc', which is not a number"},
           {"<c r='B1'><v>1</v></c><c r='A1'/>", "cell A1 is out of order"},
           {"<c r='1A'><v>1</v></c>", "is no row or cell"},
           {"<c r='A99999999999999999999999'><v>1</v></c>", "more rows than the limit"},
           {"<c r='XFE1'><v>1</v></c>", "more columns than the limit"},
           {"<c><v>1</v></c><c r='XFD1'><v>1</v></c>", "XFD1 lies far from the rest, after 16,382"},
           {"<c><v>1</v></c><c r='A100003'><v>1</v></c>", "after 100,001 empty rows"},
           {"<c>", "the XML is malformed"}}) {
    EXPECT_THAT(csv_of_rows(rows), HasSubstr(cause));
  }
  EXPECT_THAT(tables_in(WorkbookParts{"<!DOCTYPE worksheet><worksheet/>"}.zip()),
              HasSubstr("DOCTYPE"));
}

TEST(Workbook, TheEvidentSheetIsChosenWithItsNodes) {
  EXPECT_EQ(tables_in(workbook_with({"Empty", "Read me", "Flights"})), "Flights\n");
  EXPECT_EQ(tables_in(workbook_with({"Notes", "Edge list", "Other"})), "Edge list\n");
  EXPECT_EQ(tables_in(workbook_with({"Vertices", "Group Vertices", "LINKS"})),
            "LINKS\n|Vertices\n");
  EXPECT_EQ(tables_in(workbook_with({"Nodes", "Flights"})), "Flights\n|Nodes\n");
  EXPECT_EQ(tables_in(workbook_with({"Nodes"})), "Nodes\n");
  EXPECT_EQ(tables_in(workbook_with({"Pledges", "Empty", "Data"})),
            "refused: file: say with --sheet which sheet holds the edges; the sheets are "
            "1 'Pledges', 2 'Empty' (empty), 3 'Data'");
  EXPECT_THAT(tables_in(workbook_with({"Empty"})), HasSubstr("no sheet of the workbook has"));
}

TEST(Workbook, ASheetIsChosenByNameOrNumber) {
  const std::string book = workbook_with({"2020 edges", "2021 edges", "2020 nodes", "1", "Empty"});
  EXPECT_THAT(tables_in(book), HasSubstr("say with --sheet"));
  EXPECT_EQ(tables_in(book, "2020 EDGES"), "2020 edges\n|2020 nodes\n");
  EXPECT_EQ(tables_in(book, "2"), "2021 edges\n");
  EXPECT_EQ(tables_in(book, "1"), "1\n");
  EXPECT_THAT(tables_in(book, "5"), HasSubstr("--sheet 'Empty' has no cells"));
  for (const char* const wanted : {"0", "6", "x"})
    EXPECT_THAT(tables_in(book, wanted), HasSubstr("is not in the workbook"));
  EXPECT_EQ(tables_in(stored_zip({{"book.xlsx", book}}), "2"), "2021 edges\n");
}

TEST(Archive, CompanionsComeInAnyOrder) {
  testing::ZipMembers members{
      {"a/README", "R"}, {"a/edges.csv", "E"}, {"a/gprops.csv", "P"}, {"a/nodes.csv", "N"}};
  do {
    EXPECT_EQ(tables_in(stored_zip(members)), "E|N|P");
  } while (std::next_permutation(members.begin(), members.end()));
}

TEST(Archive, NamesTellWhatBelongsTogether) {
  using Pairs = std::vector<std::pair<std::string, std::string>>;
  for (const auto& [edges, nodes] : Pairs{{"got-edges.csv", "GoT-Nodes.csv"},
                                          {"flights.csv", "nodes.csv"},
                                          {"karate.tsv", "karate_vertices.tsv"},
                                          {"fb.edges", "fb.nodes"},
                                          {"Sioux_net.tntp", "Sioux_node.tntp"},
                                          {"x/edges/links.csv", "x/nodes/nodes.csv"}}) {
    EXPECT_EQ(tables_in(stored_zip({{edges, "E"}, {nodes, "N"}})), "E|N");
    EXPECT_EQ(tables_in(stored_zip({{nodes, "N"}, {edges, "E"}})), "E|N");
  }
  for (const auto& [one, other] : Pairs{{"a_edges.csv", "b_edges.csv"},
                                        {"a_edges.csv", "b_nodes.csv"},
                                        {"edges.txt", "500_nodes.txt"},
                                        {"10_nodes.txt", "20_nodes.txt"},
                                        {"graph.gml", "nodes.csv"},
                                        {"2020/edges.csv", "2021/nodes.csv"}}) {
    EXPECT_THAT(tables_in(stored_zip({{one, "1"}, {other, "2"}})), HasSubstr("holds both"));
    EXPECT_THAT(tables_in(stored_zip({{other, "2"}, {one, "1"}})), HasSubstr("holds both"));
  }
  EXPECT_EQ(tables_in(stored_zip({{"nodes.csv", "N"}})), "N");
}

TEST(Archive, TablesMayBeWorkbooks) {
  EXPECT_EQ(tables_in(stored_zip(
                {{"edges.xlsx", workbook_with({"E"})}, {"nodes.xlsx", workbook_with({"N"})}})),
            "E\n|N\n");
  EXPECT_EQ(tables_in(stored_zip({{"README.xlsx", workbook_with({"R"})}, {"xl/a.txt", "E"}})), "E");
}

TEST(Archive, NoCutOrChangedByteGivesOtherTables) {
  for (const std::string& whole :
       {stored_zip({{"nodes.csv", "N"}, {"edges.csv", "E"}}), workbook_with({"Nodes", "Edges"})}) {
    const std::string expected = tables_in(whole);
    for (std::size_t at = 4; at < whole.size(); ++at) {
      EXPECT_THAT(tables_in(whole.substr(0, at)), HasSubstr("refused")) << at;
      std::string changed = whole;
      changed[at] = static_cast<char>(changed[at] ^ 1);
      EXPECT_THAT(tables_in(changed), ::testing::AnyOf(expected, HasSubstr("refused"))) << at;
    }
  }
}

}  // namespace
}  // namespace betwixt
