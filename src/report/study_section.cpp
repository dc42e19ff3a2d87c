#include "report/study_section.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class Collected {
 public:
  explicit Collected(const std::string& path) {
    TextStream text(open_input(path));
    const char delimiter = find_delimiter(text.preview());
    Row row;
    while (const auto line = text.line()) {
      row.read(*line, text, delimiter);
      if (row.size() == 0 || is_filler_line(*line)) continue;
      std::vector<std::string>& cells =
          table.header.empty() ? table.header : table.rows.emplace_back();
      for (std::size_t i = 0, count = &cells == &table.header ? row.size() : table.header.size();
           i < count; ++i)
        cells.emplace_back(row[i]);
      if (column("task") != 0 || !has("seconds_compute")) break;
    }
    if (column("task") != 0 || !has("seconds_compute") || !has("ranks")) {
      refuse("{} is no result, backbone or collected study", text.name());
    }
  }

  [[nodiscard]] std::size_t column(std::string_view name) const {
    return static_cast<std::size_t>(std::find(table.header.begin(), table.header.end(), name) -
                                    table.header.begin());
  }
  [[nodiscard]] bool has(std::string_view name) const { return column(name) < table.header.size(); }

  /// The graph and the options that vary, the seed aside.
  [[nodiscard]] std::vector<std::size_t> varied() const {
    std::vector<std::size_t> columns;
    for (std::size_t i = 1; i < column("ranks"); ++i) {
      const auto differs = [&](const auto& row) { return row[i] != table.rows[0][i]; };
      if (table.header[i] != "seed" && std::any_of(table.rows.begin(), table.rows.end(), differs))
        columns.push_back(i);
    }
    return columns;
  }
  [[nodiscard]] bool is_numeric(std::size_t i) const {
    return i != 1 && std::all_of(table.rows.begin(), table.rows.end(), [&](const auto& row) {
             return parse_local_number(row[i]).has_value();
           });
  }

  TextTable table{{}, {}, {1}};
};

/// The mean of column `y` at each value of `x`, with a curve for each value of `by`, if there is
/// one.
Figure mean_curves(const Collected& study, std::size_t x, std::size_t y,
                   std::optional<std::size_t> by,
                   const std::function<std::string(std::size_t)>& safe_name) {
  Figure figure{"study", "", {safe_name(x)}, {safe_name(y)}};
  std::vector<std::string> groups;
  std::map<std::pair<std::size_t, double>, std::array<double, 2>> sums;
  for (const auto& row : study.table.rows) {
    const std::string group = by ? row[*by] : "";
    const auto index =
        static_cast<std::size_t>(std::find(groups.begin(), groups.end(), group) - groups.begin());
    if (index == groups.size()) groups.push_back(group);
    const auto at = parse_local_number(row[x]);
    const auto value = parse_local_number(row[y]);
    if (!at || !value || !std::isfinite(*at)) continue;
    auto& sum = sums[{index, *at}];
    sum = {sum[0] + *value, sum[1] + 1};
  }
  groups.resize(std::min<std::size_t>(groups.size(), 10));
  for (const std::string& group : groups) {
    const auto number = by && study.is_numeric(*by) ? parse_local_number(group) : std::nullopt;
    const std::string title = number ? fmt::format("{} {:g}", safe_name(by.value_or(0)), *number)
                                     : fmt::format("group {}", figure.curves.size() + 1);
    if (by && !number)
      figure.caption += fmt::format(" In {}, {} is {}.", title, study.table.header[*by], group);
    figure.curves.push_back({title, {}, Figure::Style::marked_line});
  }
  for (const auto& [key, sum] : sums) {
    if (key.first < groups.size())
      figure.curves[key.first].points.push_back({key.second, sum[0] / sum[1]});
  }
  return figure;
}

}  // namespace

void report_study(Page& page, const std::string& path,
                  const std::vector<std::string>& known_options) {
  Collected study(path);
  const std::map<std::string, std::string> outcomes = {{"core_seconds", "core-seconds"},
                                                       {"overlap_1", "top 1% overlap"},
                                                       {"pearson", "Pearson correlation"}};
  const auto safe_name = [&](std::size_t column) -> std::string {
    const std::string& name = study.table.header[column];
    if (outcomes.contains(name)) return outcomes.at(name);
    return name == "task" || std::find(known_options.begin(), known_options.end(), name) !=
                                 known_options.end()
               ? name
               : "option";
  };
  page.section("Study: " + file_title(path));
  page.paragraph(
      counted(study.table.rows.size(), "task") +
      ". A point is the mean over the seeds and over any options that its figure does not show.");
  const std::vector<std::size_t> varied = study.varied();
  std::vector<std::size_t> axes;
  std::copy_if(varied.begin(), varied.end(), std::back_inserter(axes),
               [&](std::size_t i) { return study.is_numeric(i); });
  if (axes.empty()) axes.push_back(0);
  for (const std::string outcome : {"pearson", "overlap_1", "core_seconds"}) {
    for (const std::size_t x : axes) {
      if (!study.has(outcome)) continue;
      const auto other =
          std::find_if(varied.begin(), varied.end(), [&](std::size_t i) { return i != x; });
      Figure figure =
          mean_curves(study, x, study.column(outcome),
                      other == varied.end() ? std::nullopt : std::optional(*other), safe_name);
      figure.y.logarithmic = outcome == "core_seconds";
      figure.caption = fmt::format(
          "{} against {}.{}", outcome == "core_seconds" ? "Time" : "Agreement with the reference",
          figure.x.title, figure.caption);
      page.figure(figure);
    }
  }
  page.heading("Tasks");
  TextTable shown{
      {},
      std::vector<std::vector<std::string>>(std::min<std::size_t>(study.table.rows.size(), 500)),
      {1}};
  for (std::size_t i = 0; i < study.table.header.size(); ++i) {
    const bool outcome = is_one_of(study.table.header[i],
                                   {"core_seconds", "pearson", "spearman", "overlap_1", "speedup"});
    if (i >= study.column("ranks") && !outcome) continue;
    shown.header.push_back(study.table.header[i]);
    for (std::size_t row = 0; row < shown.rows.size(); ++row) {
      const auto number = outcome ? parse_local_number(study.table.rows[row][i]) : std::nullopt;
      shown.rows[row].push_back(number ? fmt::format("{:.3g}", *number) : study.table.rows[row][i]);
    }
  }
  if (shown.rows.size() < study.table.rows.size())
    page.paragraph("The first 500; the CSV has them all.");
  page.table(shown);
}

}  // namespace betwixt
