// Whether 1,200 is 1.2 or 1200. The other numbers of its column may show that, so it is settled
// only once all are read.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "io/formats/remarks.hpp"

namespace betwixt {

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
