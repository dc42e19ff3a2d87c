#include "report/description.hpp"

#include <cctype>

#include "io/read_graph.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Empty for an option that is off, or that limits nothing.
std::string option_in_words(const Attributes::Entry& entry) {
  const auto& [name, value] = entry;
  if (const bool* const on = std::get_if<bool>(&value)) return *on ? spaced(name) : "";
  const std::string text = show(entry);
  if (is_one_of(name + " " + text, {"cutoff inf", "sources all", "targets all", "direction out",
                                    "batch 1", "repeats 1", "top 0"}))
    return "";
  // A table is stored as its size and its digest.
  const bool is_table =
      is_one_of(name, {"sources", "targets", "trips"}) || name.ends_with("weights");
  return is_table ? fmt::format("{}: {}", spaced(name), printable(text.substr(0, text.find(','))))
                  : spaced(name) + (name.size() == 1 ? " = " : " ") + printable(text);
}

std::string with_options(const std::string& start, std::vector<std::string> options) {
  std::erase(options, "");
  return options.empty() ? start : fmt::format("{} ({})", start, join(options, ", "));
}

}  // namespace

std::string spaced(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

std::string run_in_words(const Record& record) {
  const bool draws = is_one_of(record.command, {"sample", "estimate", "kpath", "edge-kpath"}) ||
                     record.parameters.has("pivots");
  std::vector<std::string> options;
  for (const auto& entry : record.parameters) {
    if (entry.first != "seed" || draws) options.push_back(option_in_words(entry));
  }
  return with_options(printable(record.command), options);
}

std::string input_in_words(const Attributes& graph) {
  std::vector<std::string> options;
  for (const auto& [name, value] : graph) {
    if (is_one_of(name, {"read_weight_column", "read_min_weight", "read_largest_component",
                         "read_drop_isolated", "read_columns", "read_sheet", "read_merge_edges",
                         "read_drop_below"})) {
      options.push_back(option_in_words({name.substr(5), value}));
    }
  }
  return with_options(graph_in_words(graph), options);
}

std::string measure_in_words(const std::string& measure, const Attributes& parameters) {
  std::vector<std::string> parts = {spaced(printable(measure))};
  // The parameters are those of the shells.
  if (measure == "predicted_betweenness") return parts[0];
  for (const auto& entry : parameters) {
    if (is_one_of(entry.first, {"cutoff", "k", "L", "kappa", "decay", "direction"}))
      parts.push_back(option_in_words(entry));
  }
  if (parameters.flag("normalize")) parts.emplace_back("normalized");
  std::erase(parts, "");
  return join(parts, ", ");
}

std::string subject_of(const Record& record) {
  return file_title(record.graph.text("source")) + ": " + run_in_words(record);
}

std::string as_sentence(std::string clause) {
  if (clause.empty()) return clause;
  clause[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(clause[0])));
  return clause.ends_with('.') || clause.ends_with('?') ? clause : clause + '.';
}

}  // namespace betwixt
