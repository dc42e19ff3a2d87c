#include "io/export/table_writer.hpp"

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

}  // namespace

std::unique_ptr<TableWriter> delimited_writer(TextOutput& out, char delimiter, bool raw,
                                              Notes notes) {
  return std::make_unique<DelimitedWriter>(out, delimiter, raw, std::move(notes));
}

}  // namespace betwixt
