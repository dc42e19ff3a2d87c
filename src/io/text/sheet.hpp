// The XML of a workbook's sheet, as CSV.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/bytes.hpp"

namespace betwixt {

/// The texts that cells refer to by number.
class SharedStrings {
 public:
  SharedStrings() = default;
  explicit SharedStrings(Input xml);

  [[nodiscard]] std::size_t size() const { return bounds_.size() - 1; }
  std::string_view operator[](std::size_t index) const {
    return std::string_view(text_).substr(bounds_[index], bounds_[index + 1] - bounds_[index]);
  }

 private:
  std::string text_;
  std::vector<std::uint32_t> bounds_{0};
};

/// A record for each row up to the last that has a value, with commas between the cells.
/// `uncalculated` says that the workbook asks for its formulas to be calculated when it is opened.
std::string sheet_as_csv(Input xml, const SharedStrings& strings, bool uncalculated);

/// Whether any cell has a value or a formula.
bool sheet_has_cells(Input xml);

}  // namespace betwixt
