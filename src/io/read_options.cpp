#include "io/read_options.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {

void ReadOptions::check() const {
  if (parse_count(weight_column) == 0U) refuse("`weight_column` counts the columns from 1");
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
          .drop_isolated = facts.flag("read_drop_isolated")};
}

}  // namespace betwixt
