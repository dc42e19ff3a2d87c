// Excel workbooks: .xlsx and .xlsm.
#pragma once

#include <string>

#include "io/text/bytes.hpp"
#include "support/error.hpp"

namespace betwixt {

/// If the input, a zip, is a workbook, makes it give a sheet as CSV and returns true. Otherwise it
/// still gives the whole zip. `sheet` is as for unpack.
bool enter_workbook(Input& input, const std::string& sheet);

/// The refusal to guess which sheet is meant.
class SheetUnclear : public Error {
 public:
  SheetUnclear(const std::string& message, const std::string& listed)
      : Error(Status::refused, message + listed), start_(message.size()) {}
  /// The sheets, with their numbers.
  [[nodiscard]] std::string_view sheets() const { return what() + start_; }

 private:
  std::size_t start_;
};

}  // namespace betwixt
