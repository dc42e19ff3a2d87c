#include "report/study_section.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <map>
#include <set>

#include "io/text/numbers.hpp"
#include "io/text/table.hpp"
#include "io/text/unpack.hpp"
#include "report/description.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The table that `study collect` wrote. Its columns are the task, the graph, the options, and from
/// `ranks` on what came of them.
class CollectedStudy {
 public:
  /// Refuses any other table.
  explicit CollectedStudy(const std::string& path) {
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
    if (column("task") != 0 || !has("seconds_compute") || !has("ranks"))
      refuse("{} is no result, backbone or collected study", text.name());
  }

  /// The number of columns, if there is no such one.
  [[nodiscard]] std::size_t column(std::string_view name) const {
    return static_cast<std::size_t>(std::ranges::find(table.header, name) - table.header.begin());
  }

  [[nodiscard]] bool has(std::string_view name) const { return column(name) < table.header.size(); }

  /// Its different cells, in their order.
  [[nodiscard]] std::vector<std::string> values(std::size_t column) const {
    std::vector<std::string> found;
    std::set<std::string_view> seen;
    for (const auto& row : table.rows) {
      if (column < row.size() && seen.insert(row[column]).second) found.push_back(row[column]);
    }
    return found;
  }

  /// The graph and the options that vary, the seed aside.
  [[nodiscard]] std::vector<std::size_t> varied() const {
    std::vector<std::size_t> columns;
    for (std::size_t i = 1; i < column("ranks"); ++i) {
      if (table.header[i] != "seed" && values(i).size() > 1) columns.push_back(i);
    }
    return columns;
  }

  [[nodiscard]] bool is_numeric(std::size_t column) const {
    return column != 1 && std::ranges::all_of(table.rows, [&](const auto& row) {
             return parse_local_number(row[column]).has_value();
           });
  }

  TextTable table{{}, {}, {1}};
};

struct StudyOutcome {
  const char* column;
  const char* title;
  bool is_merit;  ///< more is better
};

constexpr std::array<StudyOutcome, 7> outcomes = {
    {{"overlap_1", "top 1% overlap with the reference", true},
     {"pearson", "Pearson correlation with the reference", true},
     {"modularity", "modularity", true},
     {"communities_found", "communities", false},
     {"largest_component", "nodes in the largest component", false},
     {"removals_made", "nodes removed", false},
     {"core_seconds", "core-seconds", false}}};

struct Spread {
  double total = 0;
  double count = 0;
  double low = DBL_MAX;
  double high = -DBL_MAX;

  void add(double value) {
    *this = {total + value, count + 1, std::min(low, value), std::max(high, value)};
  }
  [[nodiscard]] double mean() const { return total / count; }
};

/// "kappa 4", and a graph by its name alone.
std::string setting_in_words(const CollectedStudy& study, std::size_t column,
                             const std::string& value) {
  return column == 1 ? value : study.table.header[column] + " " + value;
}

/// "kappa 4, method erw".
std::string settings_in_words(const CollectedStudy& study, std::span<const std::size_t> columns,
                              const std::vector<std::string>& row) {
  std::vector<std::string> parts;
  for (const std::size_t i : columns) parts.push_back(setting_in_words(study, i, row[i]));
  return join(parts, ", ");
}

constexpr std::size_t most_curves = 10;

/// Of the other columns that vary, those that get a curve for each of their values together.
std::vector<std::size_t> columns_for_curves(const CollectedStudy& study, std::size_t x) {
  std::vector<std::size_t> chosen;
  std::size_t curves = 1;
  for (const std::size_t column : study.varied()) {
    const std::size_t more = curves * study.values(column).size();
    if (column == x || (more > most_curves && !chosen.empty())) continue;
    chosen.push_back(column);
    curves = more;
  }
  return chosen;
}

Figure study_figure(const CollectedStudy& study, std::size_t x, const StudyOutcome& y) {
  Figure figure{"study", "", {study.table.header[x]}, {y.title}};
  if (!study.is_numeric(x)) figure.x.names = study.values(x);
  const std::vector<std::size_t> by = columns_for_curves(study, x);
  std::vector<std::string> groups;
  const auto place = [](const std::vector<std::string>& list, const std::string& value) {
    return static_cast<std::size_t>(std::ranges::find(list, value) - list.begin());
  };
  std::map<std::pair<std::size_t, double>, Spread> spreads;
  for (const auto& row : study.table.rows) {
    const auto at = figure.x.names.empty() ? parse_local_number(row[x])
                                           : static_cast<double>(place(figure.x.names, row[x]) + 1);
    const auto value = parse_local_number(row[study.column(y.column)]);
    const std::string setting = settings_in_words(study, by, row);
    const std::size_t group = place(groups, setting);
    if (group == groups.size() && group <= most_curves) groups.push_back(setting);
    if (at && value && std::isfinite(*at)) spreads[{group, *at}].add(*value);
  }
  const bool repeats =
      std::ranges::any_of(spreads, [](const auto& entry) { return entry.second.count > 1; });
  const auto style = !figure.x.names.empty() ? Figure::Style::error_bars
                     : repeats               ? Figure::Style::line_with_bars
                                             : Figure::Style::marked_line;
  for (std::size_t i = 0; i < std::min(groups.size(), most_curves); ++i)
    figure.curves.push_back({groups[i], {}, style});
  figure.x.whole_numbers = true;
  for (const auto& [key, spread] : spreads) {
    figure.x.whole_numbers &= key.second == std::round(key.second);
    if (key.first < most_curves)
      figure.curves[key.first].points.push_back(
          {key.second, spread.mean(), spread.low, spread.high});
  }
  figure.y.logarithmic = std::string_view(y.column) == "core_seconds";
  std::vector<std::string> hidden;
  if (study.values(study.column("seed")).size() > 1 && figure.x.title != "seed")
    hidden.emplace_back("the seeds");
  for (const std::size_t other : study.varied()) {
    if (other != x && std::ranges::count(by, other) == 0)
      hidden.push_back(study.table.header[other]);
  }
  figure.caption = as_sentence(fmt::format("{} against {}", y.title, figure.x.title));
  if (repeats) {
    figure.caption += fmt::format(
        " A point is the mean over {}, and its bar goes from the least to the greatest.",
        listed(hidden));
    figure.title = "mean and range over " + listed(hidden);
  }
  if (groups.size() > most_curves) figure.caption += " Only the first ten curves are drawn.";
  return figure;
}

std::string study_in_words(const CollectedStudy& study) {
  std::vector<std::string> options;
  for (std::size_t i = 2; i < study.column("ranks"); ++i)
    options.push_back(setting_in_words(study, i, listed(study.values(i))));
  const std::vector<std::string> commands = study.values(study.column("command"));
  std::vector<std::string> references = study.values(study.column("reference"));
  std::erase(references, "");
  return fmt::format("{}{} on {}: {}{}", counted(study.table.rows.size(), "task"),
                     commands.empty() ? "" : " of " + listed(commands), listed(study.values(1)),
                     join(options, "; "),
                     references.empty() ? "" : "; against " + listed(references));
}

/// The range of its means over the seeds, and where the best is.
std::string outcome_in_words(const CollectedStudy& study, const StudyOutcome& outcome) {
  const std::vector<std::size_t> varied = study.varied();
  std::map<std::string, Spread> settings;
  for (const auto& row : study.table.rows) {
    if (const auto value = parse_local_number(row[study.column(outcome.column)]))
      settings[settings_in_words(study, varied, row)].add(*value);
  }
  if (settings.empty()) return "";
  const auto [least, most] = std::ranges::minmax_element(
      settings, {}, [](const auto& entry) { return entry.second.mean(); });
  const std::string low = show_rounded(least->second.mean(), 3);
  const std::string high = show_rounded(most->second.mean(), 3);
  if (low == high) return as_sentence(fmt::format("{}: {}", outcome.title, low));
  const auto as_high = std::ranges::count(
      settings, high, [](const auto& entry) { return show_rounded(entry.second.mean(), 3); });
  const std::string best = as_high > 1 ? fmt::format("{} settings", as_high) : most->first;
  return as_sentence(fmt::format("{}{}: from {} to {}{}", outcome.title,
                                 most->second.count > 1 ? ", mean over the seeds" : "", low, high,
                                 outcome.is_merit ? " (for " + best + ")" : ""));
}

void add_study_warnings(Page& page, const CollectedStudy& study) {
  for (const std::string& cell : study.values(study.column("warnings"))) {
    for (std::size_t first = 0; first < cell.size();) {
      const std::size_t end = std::min(cell.find(between_warnings, first), cell.size());
      page.warning(cell.substr(first, end - first));
      first = end + between_warnings.size();
    }
  }
}

void add_tasks(Page& page, const CollectedStudy& study) {
  const TextTable& all = study.table;
  TextTable shown{
      {}, std::vector<std::vector<std::string>>(std::min<std::size_t>(all.rows.size(), 500)), {1}};
  for (std::size_t i = 0; i < all.header.size(); ++i) {
    const bool outcome = i > study.column("ranks") &&
                         (is_one_of(all.header[i], {"spearman", "speedup"}) ||
                          std::ranges::count(outcomes, all.header[i], &StudyOutcome::column) > 0);
    if (i >= study.column("ranks") && !outcome) continue;
    shown.header.push_back(all.header[i]);
    for (std::size_t row = 0; row < shown.rows.size(); ++row) {
      const std::string& cell = all.rows[row][i];
      const auto number = outcome && !parse_count(cell) ? parse_local_number(cell) : std::nullopt;
      shown.rows[row].push_back(number ? show_rounded(*number, 3) : cell);
    }
  }
  if (shown.rows.size() < all.rows.size())
    page.paragraph("The first 500; the study's table has them all.");
  page.table(shown);
}

}  // namespace

void report_study(Page& page, const std::string& path) {
  const CollectedStudy study(path);
  const std::vector<std::string> commands = study.values(study.column("command"));
  page.section({file_title(path), "Study: " + file_title(path), study_in_words(study),
                fmt::format("{}: {}", listed(study.values(1)),
                            commands.empty() ? file_title(path) : "study of " + listed(commands))});
  add_study_warnings(page, study);
  const std::vector<std::size_t> varied = study.varied();
  std::vector<std::size_t> axes;
  std::ranges::copy_if(varied, std::back_inserter(axes),
                       [&](std::size_t i) { return study.is_numeric(i); });
  if (axes.empty())
    axes.push_back(!varied.empty() ? varied.back() : study.has("seed") ? study.column("seed") : 0);
  std::vector<StudyOutcome> present;
  std::ranges::copy_if(outcomes, std::back_inserter(present),
                       [&](const StudyOutcome& outcome) { return study.has(outcome.column); });
  for (const StudyOutcome& outcome : present) page.finding(outcome_in_words(study, outcome));
  for (const StudyOutcome& outcome : present) {
    for (const std::size_t x : axes) page.figure(study_figure(study, x, outcome));
  }
  page.folded("The tasks", [&] { add_tasks(page, study); });
}

}  // namespace betwixt
