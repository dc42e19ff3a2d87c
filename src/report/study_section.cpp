#include "report/study_section.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <map>

#include "io/text/numbers.hpp"
#include "report/collected_study.hpp"
#include "report/description.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

struct StudyOutcome {
  const char* column;
  const char* title;
  bool is_merit;  ///< more is better
  bool is_accuracy = false;
};

constexpr std::array<StudyOutcome, 7> outcomes = {
    {{"overlap_1", "top 1% overlap with the reference", true, true},
     {"pearson", "Pearson correlation with the reference", true, true},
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
  for (const std::size_t i : columns) {
    if (!row[i].empty()) parts.push_back(setting_in_words(study, i, row[i]));
  }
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

/// The plots of each outcome against each option that varies, for one of the study's grids.
void add_grid_figures(Page& page, const CollectedStudy& grid, std::span<const StudyOutcome> present,
                      const std::string& subject) {
  const std::vector<std::size_t> varied = grid.varied();
  std::vector<std::size_t> axes;
  std::ranges::copy_if(varied, std::back_inserter(axes),
                       [&](std::size_t i) { return grid.is_numeric(i); });
  if (axes.empty())
    axes.push_back(!varied.empty() ? varied.back() : grid.has("seed") ? grid.column("seed") : 0);
  for (const StudyOutcome& outcome : present) {
    for (const std::size_t x : axes) page.figure(study_figure(grid, x, outcome), subject);
  }
}

/// "sample, linear". A section that compares a measure of its own counts as another method.
std::string method_in_words(const CollectedStudy& study, const CollectedStudy::Cells& row) {
  std::vector<std::string> parts = {study.cell(row, "command"), lower(study.cell(row, "method")),
                                    study.cell(row, "measure")};
  std::erase(parts, "");
  return join(parts, ", ");
}

std::vector<CollectedStudy> by_method(const CollectedStudy& study) {
  return study.grouped([&](const auto& row) { return method_in_words(study, row); });
}

/// A point for each setting of the options, in the order of their times.
Figure::Curve accuracy_curve(const CollectedStudy& method, const StudyOutcome& accuracy) {
  Figure::Curve curve{
      method_in_words(method, method.table.rows[0]), {}, Figure::Style::line_with_bars};
  const std::vector<std::size_t> varied = method.varied();
  std::map<std::string, std::pair<Spread, Spread>> settings;
  for (const auto& row : method.table.rows) {
    const auto time = parse_local_number(method.cell(row, "core_seconds"));
    const auto value = parse_local_number(method.cell(row, accuracy.column));
    if (!time || !value || !std::isfinite(*time)) continue;
    auto& [times, values] = settings[settings_in_words(method, varied, row)];
    times.add(*time);
    values.add(*value);
  }
  for (const auto& [setting, spreads] : settings) {
    const auto& [times, values] = spreads;
    curve.points.push_back({times.mean(), values.mean(), values.low, values.high});
  }
  std::ranges::sort(curve.points, {}, [](const auto& point) { return point[0]; });
  return curve;
}

/// For the tasks on one graph.
Figure accuracy_figure(const CollectedStudy& study, const StudyOutcome& accuracy) {
  Figure figure{
      std::string("accuracy-") + accuracy.column,
      as_sentence(fmt::format("{} against time, on {}", accuracy.title, study.table.rows[0][1])) +
          " A point is one setting of a method's options.",
      {.title = "time in core-seconds", .logarithmic = true, .whole_decades = true},
      {accuracy.title}};
  for (const CollectedStudy& method : by_method(study))
    figure.curves.push_back(accuracy_curve(method, accuracy));
  if (study.values(study.column("seed")).size() > 1) {
    figure.caption +=
        " It is the mean over the seeds, and its bar goes from the least to the greatest.";
    figure.title = "mean and range over the seeds";
  }
  return figure;
}

void add_accuracy_figures(Page& page, const CollectedStudy& study,
                          std::span<const StudyOutcome> present) {
  for (const CollectedStudy& graph : study.grouped([](const auto& row) { return row[1]; })) {
    for (const StudyOutcome& outcome : present) {
      if (!outcome.is_accuracy) continue;
      page.figure(accuracy_figure(graph, outcome),
                  graph.table.rows[0][1] + ": accuracy against time");
    }
  }
}

/// "kappa 2 and 4; seed 1".
std::string options_in_words(const CollectedStudy& study) {
  std::vector<std::string> options;
  for (std::size_t i = 2; i < study.column("ranks"); ++i) {
    if (const auto values = study.values(i); !values.empty())
      options.push_back(setting_in_words(study, i, listed(values)));
  }
  return join(options, "; ");
}

std::string study_in_words(const CollectedStudy& study, std::span<const CollectedStudy> grids) {
  std::vector<std::string> each;
  for (const CollectedStudy& grid : grids) {
    each.push_back(
        fmt::format("{} ({})", grid.cell(grid.table.rows[0], "command"), options_in_words(grid)));
  }
  const std::vector<std::string> commands = study.values(study.column("command"));
  const std::vector<std::string> references = study.values(study.column("reference"));
  return fmt::format("{}{} on {}: {}{}", counted(study.table.rows.size(), "task"),
                     commands.empty() || grids.size() > 1 ? "" : " of " + listed(commands),
                     listed(study.values(1)),
                     grids.size() > 1 ? join(each, ", ") : options_in_words(study),
                     references.empty() ? "" : "; against " + listed(references));
}

/// The title of its figures.
std::string study_subject(const CollectedStudy& study, const std::string& path) {
  const std::vector<std::string> commands = study.values(study.column("command"));
  return fmt::format("{}: {}", listed(study.values(1)),
                     commands.empty() ? file_title(path) : "study of " + listed(commands));
}

/// Those that tell its tasks apart, the seed aside.
std::vector<std::size_t> telling_columns(const CollectedStudy& study) {
  std::vector<std::size_t> columns = study.varied();
  if (const std::size_t command = study.column("command"); study.values(command).size() > 1)
    columns.insert(std::ranges::upper_bound(columns, 1U), command);
  return columns;
}

/// The range of its means over the seeds, and where the best is.
std::string outcome_in_words(const CollectedStudy& study, const StudyOutcome& outcome) {
  const std::vector<std::size_t> varied = telling_columns(study);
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
  const bool repeats =
      std::ranges::any_of(settings, [](const auto& entry) { return entry.second.count > 1; });
  const std::string best = as_high > 1 ? fmt::format("{} settings", as_high) : most->first;
  return as_sentence(fmt::format("{}{}: from {} to {}{}", outcome.title,
                                 repeats ? ", mean over the seeds" : "", low, high,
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
  const auto add_column = [&](std::size_t i, bool outcome) {
    shown.header.push_back(all.header[i]);
    for (std::size_t row = 0; row < shown.rows.size(); ++row) {
      const std::string& cell = all.rows[row][i];
      const auto number = outcome && !parse_count(cell) ? parse_local_number(cell) : std::nullopt;
      shown.rows[row].push_back(number ? show_rounded(*number, 3) : cell);
    }
  };
  for (std::size_t i = 0; i < all.header.size(); ++i) {
    const bool outcome = i > study.column("ranks") &&
                         (is_one_of(all.header[i], {"spearman", "speedup"}) ||
                          std::ranges::count(outcomes, all.header[i], &StudyOutcome::column) > 0);
    if (i < study.column("ranks") || outcome) add_column(i, outcome);
    if (i == 1 && study.values(study.column("command")).size() > 1) {
      add_column(study.column("command"), false);
      shown.text_columns.push_back(2);
    }
  }
  if (shown.rows.size() < all.rows.size())
    page.paragraph("The first 500; the study's table has them all.");
  page.table(shown);
}

}  // namespace

void report_study(Page& page, const std::string& path) {
  const CollectedStudy study(path);
  const std::vector<CollectedStudy> grids = study.grids();
  page.section({file_title(path), "Study: " + file_title(path), study_in_words(study, grids),
                study_subject(study, path)});
  add_study_warnings(page, study);
  std::vector<StudyOutcome> present;
  std::ranges::copy_if(outcomes, std::back_inserter(present),
                       [&](const StudyOutcome& outcome) { return study.has(outcome.column); });
  for (const StudyOutcome& outcome : present) page.finding(outcome_in_words(study, outcome));
  const auto add_figures_of_grids = [&] {
    for (const CollectedStudy& grid : grids) {
      // Beside others, a command with one setting has nothing of its own to show.
      if (grids.size() == 1 || !grid.varied().empty())
        add_grid_figures(page, grid, present, study_subject(grid, path));
    }
  };
  const bool compares = study.has("pearson") && (grids.size() > 1 || by_method(study).size() > 1);
  const bool folds = compares && grids.size() > 1;
  if (!folds) add_figures_of_grids();
  if (compares) add_accuracy_figures(page, study, present);
  if (folds && std::ranges::any_of(grids, [](const auto& grid) { return !grid.varied().empty(); }))
    page.folded("Each command against its options", add_figures_of_grids);
  page.folded("The tasks", [&] { add_tasks(page, study); });
}

}  // namespace betwixt
