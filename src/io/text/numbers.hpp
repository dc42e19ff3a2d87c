// Numbers as people and their programs write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace betwixt {

/// What the way in which a number is written tells about the decimal mark of its file.
enum class Mark {
  none,
  point,           ///< 2.5, 1,200.5 and 1,200,000
  comma,           ///< 2,5 and 1.200,5
  doubtful_point,  ///< 1.200
  doubtful_comma,  ///< 1,200
};

struct WrittenNumber {
  double value;  ///< with a doubtful mark taken as the decimal one
  Mark mark;
};

/// It may have a decimal comma or marks between its thousands, or be a hexadecimal float.
std::optional<WrittenNumber> parse_written_number(std::string_view text);

/// The value of a number whose doubtful mark stands between thousands after all.
double as_thousands(double value);

std::optional<double> parse_local_number(std::string_view text, bool comma_is_decimal = true);
bool is_number(std::string_view text);
/// Whether it is a number and not a whole one.
bool is_fraction(std::string_view text);

/// The plain digits of a whole number that is written as 2.0 or 1e+05, worked out exactly. Not of
/// 007, which is a code. `loosely` adds 1e5, 2,0 and 1,000, which among other labels are codes too.
std::optional<std::string> plain_spelling(std::string_view text, bool loosely);

}  // namespace betwixt
