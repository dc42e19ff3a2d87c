#include "io/export/table_writer.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <vector>

#include "io/text/sheet.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class DelimitedWriter final : public TableWriter {
 public:
  DelimitedWriter(TextOutput& out, char delimiter, bool raw, Notes notes)
      : out_(out), delimiter_(delimiter), raw_(raw), notes_(std::move(notes)) {}

  void text(std::string_view cell) override {
    std::string field = out_.is_terminal() ? printable(cell) : std::string(cell);
    if (!raw_ && is_formula(field)) {
      field.insert(0, "'");
      guarded_ = true;
    }
    const bool plain =
        field.find_first_of(std::string{delimiter_, '"', '\n', '\r'}) == std::string::npos &&
        trim(field) == field;
    number(plain ? field : in_quotes(field));
  }

  void number(std::string_view digits) override { (line_ += digits) += delimiter_; }

  void end_row() override {
    line_.back() = '\n';
    out_.write(line_);
    line_.clear();
  }

  void finish() override {
    if (!guarded_) return;
    notes_.note(
        "labels that a spreadsheet would run as formulas got a leading apostrophe; export --raw "
        "leaves them as they are");
  }

 private:
  TextOutput& out_;
  char delimiter_;
  bool raw_;
  Notes notes_;
  std::string line_;
  bool guarded_ = false;
};

constexpr std::string_view schemas = "http://schemas.openxmlformats.org";
constexpr std::size_t most_columns = 1U << 14U;

/// Excel takes _x0041_ for the character with that code, and other readers do not. Cut into two
/// runs of text, it is the same to all.
std::string cell_markup(std::string_view cell) {
  constexpr std::string_view open = R"(<t xml:space="preserve">)";
  const std::string text = escape_markup(cell);
  std::string runs;
  std::size_t first = 0;
  for (std::size_t at = 0; (at = text.find("_x", at)) != std::string::npos; ++at) {
    if (at + 6 >= text.size() || text[at + 6] != '_') continue;
    runs += fmt::format("<r>{}{}</t></r>", open, text.substr(first, at + 1 - first));
    first = at + 1;
  }
  const std::string rest = fmt::format("{}{}</t>", open, text.substr(first));
  return runs.empty() ? rest : fmt::format("{}<r>{}</r>", runs, rest);
}

/// An xlsx workbook (ECMA-376), with a sheet for each table. Its cells have types, so that a label
/// such as 007 or SEPT1 stays as it is. It refuses a table that no sheet can hold.
class WorkbookWriter final : public TableWriter {
 public:
  explicit WorkbookWriter(TextOutput& out)
      : out_(out), zip_(archive_write_new(), archive_write_free) {
    check(archive_write_set_format_zip(zip_.get()));
    // Some spreadsheets take the 64-bit form for damage.
    check(archive_write_set_format_option(zip_.get(), "zip", "zip64", nullptr));
    check(archive_write_set_bytes_in_last_block(zip_.get(), 1));
    check(archive_write_open(zip_.get(), &packed_, nullptr, collect, nullptr));
  }

  void start(const std::string& name, std::uint64_t rows) override {
    if (rows > most_sheet_rows) {
      refuse("a sheet holds {} rows, and there are {} {}; write a .csv instead",
             with_commas(most_sheet_rows), with_commas(rows), name);
    }
    end_sheet();
    sheets_.push_back(name);
    row_ = 1;
    open_part(fmt::format("xl/worksheets/sheet{}.xml", sheets_.size()));
    // The header stays in sight.
    write(fmt::format(
        R"(<worksheet xmlns="{}/spreadsheetml/2006/main"><sheetViews><sheetView workbookViewId="0">)"
        R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>)"
        R"(</sheetViews><sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData>)",
        schemas));
  }

  void text(std::string_view cell) override {
    const std::string place = next_cell();
    // To a spreadsheet an empty text is not a blank, and its charts draw it as 0.
    if (cell.empty()) return;
    cells_ += fmt::format(R"(<c r="{}" t="inlineStr"><is>{}</is></c>)", place, cell_markup(cell));
  }

  void number(std::string_view digits) override {
    cells_ += fmt::format(R"(<c r="{}"><v>{}</v></c>)", next_cell(), digits);
  }

  /// A spreadsheet keeps 15 digits of a number.
  void integer(std::int64_t value) override {
    const std::string digits = std::to_string(value);
    digits.size() <= 15 ? number(digits) : text(digits);
  }

  void end_row() override {
    write(fmt::format(R"(<row r="{}">{}</row>)", row_++, std::exchange(cells_, "")));
    column_ = 0;
  }

  void finish() override {
    end_sheet();
    write_index();
    check(archive_write_close(zip_.get()));
    out_.write(packed_);
  }

 private:
  /// No exception may pass through libarchive, so the output gets these bytes later.
  static la_ssize_t collect(archive* /*zip*/, void* packed, const void* bytes, std::size_t size) {
    try {
      static_cast<std::string*>(packed)->append(static_cast<const char*>(bytes), size);
      return static_cast<la_ssize_t>(size);
    } catch (const std::exception&) {
      return -1;
    }
  }

  void check(la_ssize_t status) const {
    const char* const cause = status < 0 ? archive_error_string(zip_.get()) : nullptr;
    if (status < 0) fail("cannot write the workbook: {}", cause != nullptr ? cause : "no memory");
  }

  std::string next_cell() {
    if (column_ == most_columns)
      refuse("a sheet holds {} columns; write a .csv instead", with_commas(most_columns));
    return cell_name(++column_, row_);
  }

  void open_part(const std::string& path) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    archive_entry_set_pathname(entry.get(), path.c_str());
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    archive_entry_set_perm(entry.get(), 0644);
    check(archive_write_header(zip_.get(), entry.get()));
    write(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)");
  }

  void write(std::string_view markup) {
    check(archive_write_data(zip_.get(), markup.data(), markup.size()));
    out_.write(packed_);
    packed_.clear();
  }

  void end_sheet() {
    if (!sheets_.empty()) write("</sheetData></worksheet>");
  }

  /// The parts that tell a reader where the sheets are.
  void write_index() {
    const auto type = [](const std::string& part, std::string_view kind) {
      return fmt::format(R"(<Override PartName="/xl/{}.xml" ContentType="application/vnd.)"
                         R"(openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
                         part, kind);
    };
    const auto link = [](std::size_t id, std::string_view kind, const std::string& part) {
      return fmt::format(
          R"(<Relationship Id="r{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}.xml"/>)",
          id, schemas, kind, part);
    };
    const auto write_links = [&](const std::string& path, const std::string& links) {
      open_part(path);
      write(
          fmt::format(R"(<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)",
                      schemas, links));
    };
    std::string types = type("workbook", "sheet.main");
    std::string links;
    std::string sheets;
    for (std::size_t i = 1; i <= sheets_.size(); ++i) {
      const std::string part = fmt::format("worksheets/sheet{}", i);
      types += type(part, "worksheet");
      links += link(i, "worksheet", part);
      sheets += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="r{1}"/>)", sheets_[i - 1], i);
    }
    open_part("xl/workbook.xml");
    write(
        fmt::format(R"(<workbook xmlns="{0}/spreadsheetml/2006/main" )"
                    R"(xmlns:r="{0}/officeDocument/2006/relationships"><bookViews><workbookView/>)"
                    "</bookViews><sheets>{1}</sheets></workbook>",
                    schemas, sheets));
    write_links("xl/_rels/workbook.xml.rels", links);
    write_links("_rels/.rels", link(1, "officeDocument", "xl/workbook"));
    open_part("[Content_Types].xml");
    write(fmt::format(R"(<Types xmlns="{}/package/2006/content-types"><Default Extension="rels" )"
                      R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
                      R"(<Default Extension="xml" ContentType="application/xml"/>{}</Types>)",
                      schemas, types));
  }

  TextOutput& out_;
  std::string packed_;  ///< it must outlive zip_, which may add to it as it goes
  std::unique_ptr<archive, int (*)(archive*)> zip_;
  std::vector<std::string> sheets_;
  std::string cells_;
  std::uint64_t row_ = 1;
  std::size_t column_ = 0;
};

}  // namespace

std::unique_ptr<TableWriter> table_writer(ExportFormat format, TextOutput& out, bool raw,
                                          const Notes& notes) {
  if (format != ExportFormat::xlsx)
    return std::make_unique<DelimitedWriter>(out, format == ExportFormat::tsv ? '\t' : ',', raw,
                                             notes);
  if (out.is_terminal()) refuse("a workbook cannot go to a terminal; name a file with -o");
  return std::make_unique<WorkbookWriter>(out);
}

}  // namespace betwixt
