#include "io/label_list.hpp"

#include "io/formats/formats.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {

std::vector<ListedLabel> read_label_list(Input input) {
  TextStream text(std::move(input));
  std::vector<ListedLabel> labels;
  Row row;
  for (bool in_body = false; const auto line = text.line();) {
    if (bare(*line).empty() || is_filler_line(*line)) continue;
    ListedLabel label{text.line_number, {std::string(trim(*line))}, has_comment_mark(*line)};
    if (!label.optional) {
      // The first cell of a row, as a spreadsheet or `betwixt export` saves it.
      row.read(line->substr(line->find_first_not_of(",; \t")), text, any_delimiter);
      const std::string_view cell = row[0];
      label.readings.emplace_back(cell);
      if (cell.starts_with('\'')) label.readings.emplace_back(cell.substr(1));
      if (const auto plain = plain_spelling(cell, false)) label.readings.push_back(*plain);
      const bool header =
          is_one_of(column_key(cell), {"label", "labels", "node", "nodes", "id", "ids", "nodeid",
                                       "name", "source", "sources", "target", "targets"});
      // Whatever stands above a header is a title.
      if (header && !in_body && labels.size() <= 3) {
        for (ListedLabel& above : labels) above.optional = true;
        label.optional = in_body = true;
      }
    }
    labels.push_back(std::move(label));
  }
  return labels;
}

}  // namespace betwixt
