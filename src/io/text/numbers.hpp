// Numbers as people and their programs write them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/remarks.hpp"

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
bool all_digits(std::string_view text);
bool is_number(std::string_view text);
/// Whether it is a number and not a whole one.
bool is_fraction(std::string_view text);

/// The plain digits of a whole number that is written as 2.0 or 1e+05, worked out exactly. Not of
/// 007, which is a code. `loosely` adds 1e5, 2,0 and 1,000, which among other labels are codes too.
std::optional<std::string> plain_spelling(std::string_view text, bool loosely);

/// Whether 1,200 is 1.2 or 1200. The other numbers of its column may show that, so it is settled
/// only once all are read.
class DecimalMarks {
 public:
  /// The number with this `index` in the column, for now; NaN if it is none.
  double read(std::string_view text, std::size_t index, std::uint64_t line);

  /// `told` is comma, point or empty, and `usually_comma` counts where nothing else tells. `where`
  /// follows a number in a warning.
  void settle(std::span<double> values, const std::string& told, bool usually_comma,
              const std::string& where, Remarks& remarks) const;
  /// After that, for a file whose makers are likely to put points between thousands: warns of
  /// numbers such as 1.200, unless others have shown the mark.
  void doubt_points(std::span<const double> values, const std::string& where,
                    Remarks& remarks) const;

 private:
  /// The numbers such as 1,200, or those such as 1.200.
  struct AmbiguousNumbers {
    std::vector<bool> places;
    std::string first;
    std::uint64_t line = 0;

    /// Of the first, which was read with a `decimal` mark or not.
    void warn(std::span<const double> values, bool decimal, const std::string& where,
              Remarks& remarks) const;
  };

  AmbiguousNumbers commas_;
  AmbiguousNumbers points_;
  bool saw_decimal_comma_ = false;
  bool saw_decimal_point_ = false;
};

}  // namespace betwixt
