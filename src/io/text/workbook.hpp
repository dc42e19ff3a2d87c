// Excel workbooks: .xlsx and .xlsm.
#pragma once

#include <string>

#include "io/text/bytes.hpp"

namespace betwixt {

/// If the input, a zip, is a workbook, makes it give a sheet as CSV and returns true. Otherwise it
/// still gives the whole zip. `sheet` is as for unpack.
bool enter_workbook(Input& input, const std::string& sheet);

}  // namespace betwixt
