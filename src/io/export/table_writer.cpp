#include "io/export/table_writer.hpp"

#include <sys/mman.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <filesystem>
#include <fstream>
#include <vector>

#include "io/text/table.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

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

/// A workbook with a sheet for each table. Its cells have types, so that a label such as 007 or
/// SEPT1 stays as it is. It refuses a table that no sheet can hold.
class WorkbookWriter final : public TableWriter {
 public:
  explicit WorkbookWriter(TextOutput& out) : out_(out) {
    lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = folder_.data()};
    book_.reset(workbook_new_opt(path_.c_str(), &options));
    // With a fixed date, the same scores give the same bytes.
    lxw_doc_properties properties{.created = 1};
    check(book_ ? workbook_set_properties(book_.get(), &properties)
                : LXW_ERROR_MEMORY_MALLOC_FAILED);
  }

  ~WorkbookWriter() override { close(file_); }

  void start(const std::string& name, std::uint64_t rows) override {
    if (rows > most_sheet_rows) {
      refuse("a sheet holds {} rows, and there are {} {}; write a .csv instead",
             with_commas(most_sheet_rows), with_commas(rows), name);
    }
    sheet_ = workbook_add_worksheet(book_.get(), name.c_str());
    check(sheet_ == nullptr || sheet_->optimize_tmpfile == nullptr ? LXW_ERROR_CREATING_TMPFILE
                                                                   : LXW_NO_ERROR);
    worksheet_freeze_panes(sheet_, 1, 0);
    worksheet_set_column(sheet_, 0, LXW_COL_MAX - 1, 20, nullptr);
    row_ = 0;
  }

  /// Excel takes _x0041_ for the character with that code, and other readers do not. Cut into two
  /// runs of text, it is the same to all.
  void text(std::string_view cell) override {
    std::string runs = fit_for_xml(cell);
    std::vector<std::size_t> starts = {0};
    for (std::size_t at = 0; (at = runs.find("_x", at)) != std::string::npos; ++at) {
      if (at + 6 >= runs.size() || runs[at + 6] != '_') continue;
      runs.insert(++at, 1, '\0');
      starts.push_back(at + 1);
    }
    if (starts.size() == 1)
      return check(worksheet_write_string(sheet_, row_, column_++, runs.c_str(), nullptr));
    std::vector<lxw_rich_string_tuple> parts(starts.size());
    std::vector<lxw_rich_string_tuple*> list(starts.size() + 1);
    for (std::size_t i = 0; i < starts.size(); ++i)
      list[i] = &(parts[i] = {nullptr, &runs[starts[i]]});
    check(worksheet_write_rich_string(sheet_, row_, column_++, list.data(), nullptr));
  }

  void number(std::string_view digits) override {
    check(worksheet_write_number(sheet_, row_, column_++, parse_real(digits).value(), nullptr));
  }

  /// A spreadsheet keeps 15 digits of a number.
  void integer(std::int64_t value) override {
    const std::string digits = std::to_string(value);
    digits.size() <= 15 ? number(digits) : text(digits);
  }

  void end_row() override {
    ++row_;
    column_ = 0;
  }

  void finish() override {
    check(workbook_close(book_.release()));
    std::ifstream packed(path_, std::ios::binary);
    out_.write(std::string(std::istreambuf_iterator<char>(packed), {}));
  }

 private:
  void check(lxw_error error) const {
    if (error == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
      refuse("a sheet holds {} columns; write a .csv instead", with_commas(LXW_COL_MAX));
    if (error != LXW_NO_ERROR)
      fail("cannot write the workbook by way of {}: {}", printable(folder_), lxw_strerror(error));
  }

  TextOutput& out_;
  Utf8Locale locale_;  ///< the library prints numbers, which must have decimal points
  std::string folder_ = std::filesystem::temp_directory_path();
  /// The library writes only to a file with a name. This one is in memory.
  int file_ = memfd_create("workbook", MFD_CLOEXEC);
  std::string path_ = fmt::format("/dev/fd/{}", file_);
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_{nullptr, lxw_workbook_free};
  lxw_worksheet* sheet_ = nullptr;
  lxw_row_t row_ = 0;
  lxw_col_t column_ = 0;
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
