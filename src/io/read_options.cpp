#include "io/read_options.hpp"

#include <tuple>

#include "graph/facts.hpp"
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
  text.check();
  weighted |=
      invert_weights || !(weight_column + reverse_weight_column).empty() || merge_edges == "count";
  each_field([]<class T>(std::string_view name, const T& value) {
    if constexpr (std::is_same_v<T, std::string>) {
      if (name.ends_with("_column") && parse_count(value) == 0U)
        refuse("`{}` counts the columns from 1", name);
    }
  });
  if (!(direction_column + reverse_weight_column).empty() && std::exchange(directed, true) == false)
    refuse(
        "a column of directions or reverse weights makes the graph directed, and not `undirected`");
  if (abs_weights && !weighted && !drop_below)
    refuse("`abs_weights` needs `weighted`, `invert_weights` or `drop_below`");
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

std::string_view ReadOptions::column_option() const {
  return !columns.empty()                 ? "columns"
         : !direction_column.empty()      ? "direction_column"
         : !reverse_weight_column.empty() ? "reverse_weight_column"
                                          : "";
}

void ReadOptions::store(Attributes& facts) const {
  ReadOptions kept = *this;
  for (std::string* const file : {&kept.without_nodes, &kept.without_edges, &kept.zones})
    *file = source_name(*file);
  kept.each_field([&]<class T>(const std::string& name, const T& value) {
    if constexpr (requires { *value; }) {
      if (value) facts.set("read_" + name, *value);
    } else if (value != T()) {
      facts.set("read_" + name, value);
    }
  });
}

ReadOptions ReadOptions::stored(const Attributes& facts) {
  ReadOptions options{.weighted = facts.flag("weighted"), .text = {.shared = true}};
  options.each_field([&]<class T>(const std::string& name, T& value) {
    if (!facts.has("read_" + name)) return;
    if constexpr (std::is_same_v<T, std::string>) {
      value = facts.text("read_" + name);
    } else if constexpr (std::is_same_v<T, double> || std::is_same_v<T, std::optional<double>>) {
      value = facts.real("read_" + name);
    } else {
      value = facts.count("read_" + name);
    }
  });
  return options;
}

std::string how_to_use_weights() {
  return worded("`weighted` uses them as lengths, and `invert_weights` as strengths");
}

}  // namespace betwixt
