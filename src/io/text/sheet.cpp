#include "io/text/sheet.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/text/table.hpp"
#include "io/text/xml.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

// The first two are Excel's own.
constexpr std::uint64_t max_rows = 1'048'576;
constexpr std::uint64_t max_columns = 16'384;
constexpr std::uint64_t max_empty_rows = 100'000;
constexpr std::uint64_t max_empty_columns = 1'000;
constexpr std::uint64_t max_strings = 16'777'216;
constexpr std::size_t max_string_bytes = max_held_bytes / 2;

/// The UTF-16 unit of an escape such as _x000D_ at the start of `text`, or 0.
char32_t escaped_unit(std::string_view text) {
  if (text.size() < 7 || !text.starts_with("_x") || text[6] != '_') return 0;
  unsigned unit = 0;
  return std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6] ? unit : 0;
}

/// An escape stays as it is written if it stands for nothing that text may hold.
void append_unescaped(std::string& out, std::string_view text) {
  for (std::size_t at = text.find("_x"); at != std::string_view::npos; at = text.find("_x")) {
    out += text.substr(0, at);
    text.remove_prefix(at);
    char32_t point = escaped_unit(text);
    std::size_t length = 7;
    if (point >= 0xD800 && point <= 0xDFFF) {
      const char32_t low = escaped_unit(text.substr(length));
      const bool pair = point < 0xDC00 && low >= 0xDC00 && low <= 0xDFFF;
      point = pair ? 0x10000 + ((point - 0xD800) << 10U) + (low - 0xDC00) : 0;
      length *= 2;
    }
    const bool is_text = point >= ' ' || point == '\t' || point == '\n' || point == '\r';
    out += is_text ? utf8(point) : "_";
    text.remove_prefix(is_text ? length : 1);
  }
  out += text;
}

/// Joins the runs of a string, without those that only tell how to pronounce it.
class RichText {
 public:
  void start(std::string_view name) {
    if (name == "rph") phonetic_ = true;
  }
  void end(std::string_view name, std::string_view text) {
    constexpr std::size_t beyond_any_label = std::size_t{1} << 16U;
    if (name == "rph") phonetic_ = false;
    if (name == "t" && !phonetic_ && text_.size() < beyond_any_label) append_unescaped(text_, text);
  }
  void clear() { text_.clear(); }
  [[nodiscard]] std::string_view text() const { return text_; }

 private:
  std::string text_;
  bool phonetic_ = false;
};

/// Whole numbers as plain digits, so that they are the same label however they were written.
std::optional<std::string> plain_number(std::string_view text) {
  // Long ids would lose digits in a double.
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (all_digits(digits) && digits[0] != '0') return std::string(text);
  const auto value = parse_real(text);
  if (!value) return std::nullopt;
  if (*value == 0) return "0";
  const std::string shortest = fmt::format("{}", *value);
  // 1.5e+17 is filled with zeros, as a spreadsheet shows it.
  return std::abs(*value) < 1e21 ? plain_spelling(shortest, false).value_or(shortest) : shortest;
}

/// Both count from 1, and 0 stands for none.
struct Place {
  std::uint64_t column = 0;
  std::uint64_t row = 0;

  /// Such as C7.
  [[nodiscard]] std::string name() const {
    std::string letters;
    for (std::uint64_t rest = column; rest > 0; rest = (rest - 1) / 26)
      letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
    return letters + std::to_string(row);
  }
};

/// From "C7", "C" or "7". What is beyond a limit stays just beyond it, and cannot overflow.
std::optional<Place> parse_place(std::string_view text) {
  Place place;
  bool in_row = false;
  for (const char c : text) {
    const int letter = (c | 0x20) - 'a' + 1;
    if (is_digit(c)) {
      in_row = true;
      place.row = std::min(10 * place.row + static_cast<unsigned>(c - '0'), max_rows + 1);
    } else if (letter >= 1 && letter <= 26 && !in_row) {
      place.column = std::min(26 * place.column + static_cast<unsigned>(letter), max_columns + 1);
    } else if (c != '$') {
      return std::nullopt;
    }
  }
  return place;
}

class SheetReader {
 public:
  SheetReader(std::string name, const SharedStrings& strings)
      : name_(std::move(name)), strings_(strings) {}

  void start(std::string_view name, const XmlAttributes& attributes) {
    if (in_cell_) {
      inline_text_.start(name);
    } else if (!in_data_) {  // drawings have rows too
      in_data_ = name == "sheetdata";
      if (name == "dimension") check_dimension(attributes["ref"]);
    } else if (name == "c") {
      start_cell(attributes);
    } else if (name == "row") {
      start_row(attributes["r"]);
    }
  }

  void end(std::string_view name, std::string_view text) {
    if (!in_cell_) {
      if (name == "sheetdata") in_data_ = false;
    } else if (name == "v") {
      has_value_ = true;
      value_ = text;
    } else if (name == "c") {
      in_cell_ = false;
      end_cell();
    } else {
      has_formula_ = has_formula_ || name == "f";
      has_inline_text_ = has_inline_text_ || name == "is";
      inline_text_.end(name, text);
    }
  }

  std::string finish(bool uncalculated) {
    // Libraries that cannot calculate store 0 for every formula.
    if (uncalculated && first_formula_ && !any_result_) refuse_formula(*first_formula_);
    if (!csv_.empty()) append(1, '\n');
    return std::move(csv_);
  }

 private:
  void check_limits(const Place& place) const {
    if (place.row > max_rows)
      refuse("{}: the sheet has more rows than the limit of {}", name_, with_commas(max_rows));
    if (place.column > max_columns) {
      refuse("{}: the sheet has more columns than the limit of {}", name_,
             with_commas(max_columns));
    }
  }

  /// It is often wrong, and serves for nothing else.
  void check_dimension(std::string_view range) const {
    if (const auto last = parse_place(range.substr(range.find(':') + 1))) check_limits(*last);
  }

  [[nodiscard]] Place place_named(std::string_view reference) const {
    const auto place = parse_place(reference);
    if (!place) refuse("{}: the sheet is damaged: {} is no row or cell", name_, excerpt(reference));
    return *place;
  }

  void move_to(const Place& place) {
    check_limits(place);
    if (place.row < at_.row || (place.row == at_.row && place.column <= at_.column)) {
      refuse("{}: the sheet is damaged: {} {} is out of order", name_,
             place.column == 0 ? "row" : "cell", place.name());
    }
    at_ = place;
  }

  void start_row(std::string_view reference) {
    move_to({0, reference.empty() ? at_.row + 1 : place_named(reference).row});
  }

  void start_cell(const XmlAttributes& attributes) {
    const Place named = place_named(attributes["r"]);
    move_to({named.column != 0 ? named.column : at_.column + 1,
             named.row != 0 ? named.row : std::max<std::uint64_t>(at_.row, 1)});
    type_ = attributes["t"];
    value_.clear();
    inline_text_.clear();
    in_cell_ = true;
    has_value_ = has_formula_ = has_inline_text_ = false;
  }

  void end_cell() {
    const std::string_view value = trim(value_);
    const bool is_text = type_ == "str" || type_ == "inlineStr" || type_ == "d";
    if (has_formula_) {
      if (value.empty() && !has_inline_text_ && !(has_value_ && is_text)) refuse_formula(at_);
      if (!first_formula_) first_formula_ = at_;
      any_result_ = any_result_ || value != "0";
    }
    if (has_inline_text_) return write_text(inline_text_.text());
    if (value.empty()) return;
    if (is_text) {
      std::string text;
      append_unescaped(text, value);
      write_text(text);
    } else if (type_ == "s") {
      const auto index = parse_count(value);
      if (!index || *index >= strings_.size()) refuse_value("the number of a shared string");
      write_text(strings_[*index]);
    } else if (type_ == "b") {
      write(value == "0" || value == "false" ? "FALSE" : "TRUE");
    } else if (type_ == "e") {
      write(in_quotes(value));  // a bare #N/A would turn its row into a comment
    } else {
      const auto number = plain_number(value);
      if (!number) refuse_value("a number");
      write(*number);
    }
  }

  [[noreturn]] void refuse_formula(const Place& place) const {
    refuse(
        "{}: the formula in cell {} has no stored result; open the workbook in a spreadsheet "
        "program, recalculate it and save it",
        name_, place.name());
  }

  [[noreturn]] void refuse_value(std::string_view expected) const {
    refuse("{}: the sheet is damaged: cell {} holds {}, which is not {}", name_, at_.name(),
           excerpt(value_), expected);
  }

  void write_text(std::string_view text) {
    text = trim(text);
    const auto needs_quotes = [](char c) { return c == ',' || c == '"' || c == '\n' || c == '\r'; };
    if (std::ranges::any_of(text, needs_quotes)) return write(in_quotes(text));
    if (!text.empty()) write(text);
  }

  /// Gaps are filled only on the way to a value, so cells that are merely styled cost nothing.
  void write(std::string_view field) {
    check_gap(at_.row, csv_.empty() ? 0 : written_.row, max_empty_rows, "rows");
    check_gap(at_.column, width_, max_empty_columns, "columns");
    width_ = std::max(width_, at_.column);
    if (at_.row > written_.row) {
      append(at_.row - written_.row, '\n');
      written_.column = 1;
    }
    append(at_.column - written_.column, ',');
    grow(field.size());
    csv_ += field;
    written_ = at_;
  }

  void check_gap(std::uint64_t at, std::uint64_t last, std::uint64_t most,
                 const char* lines) const {
    if (at <= last + most + 1) return;
    refuse(
        "{}: cell {} lies far from the rest, after {} empty {} (the limit is {}); delete it, or "
        "move it to the table",
        name_, at_.name(), with_commas(at - last - 1), lines, with_commas(most));
  }

  void append(std::size_t count, char c) {
    grow(count);
    csv_.append(count, c);
  }

  void grow(std::size_t more) {
    if (csv_.size() + more > max_held_bytes) {
      refuse(
          "{}: at cell {}, the sheet's text and empty cells pass the limit of {}; save the "
          "columns that matter as CSV",
          name_, at_.name(), show_size(max_held_bytes));
    }
    make_room(csv_, csv_.size() + more);
  }

  std::string name_;
  const SharedStrings& strings_;
  std::string csv_;
  Place at_;
  Place written_{1, 1};
  std::uint64_t width_ = 0;
  std::optional<Place> first_formula_;
  bool any_result_ = false;  ///< of a formula, other than 0
  bool in_data_ = false;

  bool in_cell_ = false;
  std::string type_;
  std::string value_;
  RichText inline_text_;
  bool has_value_ = false;
  bool has_formula_ = false;
  bool has_inline_text_ = false;
};

}  // namespace

SharedStrings::SharedStrings(Input xml) {
  const std::string name = xml.name;
  const auto check_count = [&](double count) {
    if (count > max_strings) {
      refuse("{}: there are more shared strings than the limit of {}", name,
             with_commas(max_strings));
    }
  };
  RichText item;
  const auto start = [&](std::string_view element, const XmlAttributes& attributes) {
    if (element == "sst") check_count(parse_real(attributes["uniqueCount"]).value_or(0));
    if (element == "si") item.clear();
    item.start(element);
  };
  const auto end = [&](std::string_view element, std::string_view text) {
    item.end(element, text);
    if (element != "si") return;
    check_count(static_cast<double>(size() + 1));
    const std::size_t bytes = text_.size() + item.text().size();
    if (bytes > max_string_bytes) {
      refuse("{}: the shared strings are larger than the limit of {}; save the sheet as CSV", name,
             show_size(max_string_bytes));
    }
    make_room(text_, bytes);
    text_ += item.text();
    bounds_.push_back(static_cast<std::uint32_t>(bytes));
  };
  parse_xml_part(std::move(xml), "sst", {start, end});
}

std::string sheet_as_csv(Input xml, const SharedStrings& strings, bool uncalculated) {
  SheetReader reader(xml.name, strings);
  parse_xml_part(std::move(xml), "worksheet", XmlHandler::of(reader));
  return reader.finish(uncalculated);
}

bool sheet_has_cells(Input xml) {
  bool in_data = false;
  bool found = false;
  const auto start = [&](std::string_view name, const XmlAttributes& /*attributes*/) {
    if (name == "sheetdata") in_data = true;
  };
  const auto end = [&](std::string_view name, std::string_view text) {
    if (name == "sheetdata") in_data = false;
    if (in_data && is_one_of(name, {"v", "t", "f"}) && !trim(text).empty()) found = true;
  };
  parse_xml_part(std::move(xml), "worksheet", {start, end});
  return found;
}

}  // namespace betwixt
