// Which sheet of a workbook holds the edges, and which the nodes.
#pragma once

#include <span>
#include <string>
#include "support/error.hpp"

namespace betwixt {

struct Sheet {
  std::string name;
  std::string part;  ///< empty for a chart
  bool hidden = false;
  bool has_cells = false;
};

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

/// `wanted` is a name, a number from 1, or empty. Refuses where it would have to guess.
const Sheet& choose_sheet(const std::string& workbook, std::span<const Sheet> sheets,
                          const std::string& wanted);

/// The one sheet beside `chosen` that is named like nodes, or null.
const Sheet* sheet_of_nodes(std::span<const Sheet> sheets, const Sheet& chosen);

}  // namespace betwixt
