#include "io/read_options.hpp"

#include <tuple>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {

std::array<std::string, 2> ReadOptions::node_columns() const {
  Row row;
  if (!row.split(columns, ',') || row.size() != 2 || row[0].empty() || row[0] == row[1]) {
    refuse("`columns` takes two different columns, such as 2,3 or from,to, not {}",
           excerpt(columns));
  }
  if (parse_count(row[0]) == 0U || parse_count(row[1]) == 0U)
    refuse("`columns` counts the columns from 1");
  return {std::string(row[0]), std::string(row[1])};
}

void ReadOptions::settle() {
  merge_edges = lower(merge_edges);
  decimal = lower(decimal);
  weighted |= invert_weights || !weight_column.empty() || merge_edges == "count";
  if (parse_count(weight_column) == 0U) refuse("`weight_column` counts the columns from 1");
  if (!columns.empty()) std::ignore = node_columns();
  if (!is_one_of(merge_edges, {"", "min", "max", "sum", "count"}))
    refuse("`merge_edges` must be min, max, sum or count, not {}", excerpt(merge_edges));
  if (!merge_edges.empty() && !weighted)
    refuse("`merge_edges` {} needs `weighted` or `invert_weights`", merge_edges);
  if (!is_one_of(decimal, {"", "comma", "point"}))
    refuse("`decimal` must be comma or point, not {}", excerpt(decimal));
  if (drop_below && !contains(drop_below_range, *drop_below))
    refuse("`drop_below` must be {}, not {}", in_words(drop_below_range), *drop_below);
  if (min_weight == 0) return;
  if (!contains(min_weight_range, min_weight))
    refuse("`min_weight` must be {}, not {}", in_words(min_weight_range), min_weight);
  if (!weighted) refuse("`min_weight` needs `weighted` or `invert_weights`");
}

void ReadOptions::store(Attributes& facts) const {
  if (!format.empty()) facts.set("read_format", format);
  if (directed) facts.set("read_directed", *directed);
  if (!weight_column.empty()) facts.set("read_weight_column", weight_column);
  if (invert_weights) facts.set("read_invert_weights", true);
  if (min_weight > 0) facts.set("read_min_weight", min_weight);
  if (header) facts.set("read_header", *header);
  if (largest_component) facts.set("read_largest_component", true);
  if (drop_isolated) facts.set("read_drop_isolated", true);
  if (!columns.empty()) facts.set("read_columns", columns);
  if (!sheet.empty()) facts.set("read_sheet", sheet);
  if (!merge_edges.empty()) facts.set("read_merge_edges", merge_edges);
  if (drop_below) facts.set("read_drop_below", *drop_below);
  if (!decimal.empty()) facts.set("read_decimal", decimal);
}

ReadOptions ReadOptions::stored(const Attributes& facts) {
  const auto text = [&](const char* name) { return facts.has(name) ? facts.text(name) : ""; };
  const auto choice = [&](const char* name) {
    return facts.has(name) ? std::optional(facts.flag(name)) : std::nullopt;
  };
  return {.format = text("read_format"),
          .directed = choice("read_directed"),
          .weighted = facts.flag("weighted"),
          .weight_column = text("read_weight_column"),
          .invert_weights = facts.flag("read_invert_weights"),
          .min_weight = facts.has("read_min_weight") ? facts.real("read_min_weight") : 0,
          .header = choice("read_header"),
          .largest_component = facts.flag("read_largest_component"),
          .drop_isolated = facts.flag("read_drop_isolated"),
          .columns = text("read_columns"),
          .sheet = text("read_sheet"),
          .merge_edges = text("read_merge_edges"),
          .drop_below = facts.has("read_drop_below") ? std::optional(facts.real("read_drop_below"))
                                                     : std::nullopt,
          .decimal = text("read_decimal")};
}

std::string how_to_use_weights() {
  return worded("`weighted` uses them as lengths, and `invert_weights` as strengths");
}

}  // namespace betwixt
