#include "cli/study_table.hpp"

#include <cmath>
#include <filesystem>
#include <set>

#include "analysis/compare.hpp"
#include "cli/input_check.hpp"
#include "cli/shared_options.hpp"
#include "io/export/export.hpp"
#include "io/file_names.hpp"
#include "io/read_scores.hpp"
#include "report/collected_study.hpp"
#include "report/description.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

class Collector {
 public:
  Collector(const Study& study, const Notes& notes)
      : study_(study),
        notes_(notes),
        kept_(keeping_warnings(
            Notes([this](Notes::Kind kind, const std::string& text) { tell_once(kind, text); }),
            warnings_)),
        inputs_(study, kept_) {
    // Their columns must not have the names of options.
    if (study.definition().name == "attack")
      findings_ = {{"removals", "removals_made"}, {"largest_component", "largest_component"}};
    if (study.definition().name == "communities")
      findings_ = {{"communities", "communities_found"}, {"modularity", "modularity"}};
  }
  Collector(const Collector&) = delete;
  Collector& operator=(const Collector&) = delete;

  [[nodiscard]] std::vector<std::string> header() const {
    std::vector<std::string> names = {"task", "graph"};
    for (const auto& group :
         {study_.option_names(), timings_,
          study_.task(0).reference.empty() ? std::vector<std::string>() : metric_names()})
      names.insert(names.end(), group.begin(), group.end());
    for (const auto& [finding, title] : findings_) names.push_back(title);
    names.insert(names.end(), {"command", "reference", "warnings"});
    return names;
  }

  std::vector<std::string> row(std::uint64_t index, const Task& task) {
    const Result result = open_result(task.output);
    warnings_.clear();
    for (const std::string& warning : result.record.warnings) kept_.warn("{}", warning);
    inputs_.warn_if_changed(index, task);
    std::vector<std::string> cells = {std::to_string(index), graph_name(task.graph)};
    cells.insert(cells.end(), task.values.begin(), task.values.end());
    for (const std::string& name : timings_) cells.push_back(show(*result.record.run.find(name)));
    if (!task.reference.empty()) add_metrics(task, result, cells);
    for (const auto& [finding, title] : findings_)
      cells.push_back(show(Value(result.findings().real(finding))));
    cells.insert(cells.end(), {study_.definition().name,
                               task.reference.empty() ? "" : file_title(task.reference),
                               join(warnings_, CollectedStudy::between_warnings)});
    return cells;
  }

 private:
  /// Many tasks have the same thing to say.
  void tell_once(Notes::Kind kind, const std::string& text) {
    if (!told_.insert(text).second) return;
    kind == Notes::Kind::warning ? notes_.warn("{}", text) : notes_.note("{}", text);
  }

  void add_metrics(const Task& task, const Result& result, std::vector<std::string>& cells) {
    ColumnChoice choice = ColumnChoice::parse(study_.measure, result.only_edges());
    choice.binds_tables = true;
    if (reference_.name != printable(task.reference))
      reference_ = choice.read(task.reference, kept_);
    Scored scored = choice.take(result, &reference_);
    scored.name = "a task on " + printable(task.graph);
    const Attributes metrics = compare(reference_, scored, match(reference_, scored, kept_), kept_);
    for (const std::string& name : metric_names()) {
      const std::string value = show(*metrics.find(name));
      cells.push_back(value == undefined ? "" : value);
    }
  }

  const std::vector<std::string> timings_ = {"ranks", "seconds_compute", "core_seconds",
                                             "peak_bytes"};
  std::vector<std::pair<std::string, std::string>>
      findings_;  ///< each with the title of its column
  const Study& study_;
  const Notes& notes_;
  std::set<std::string> told_;
  Warnings warnings_;  ///< of the row in hand
  Notes kept_;
  InputCheck inputs_;
  Scored reference_;
};

}  // namespace

void collect_study(const Study& study, const std::string& output, bool replace,
                   const Notes& notes) {
  check_ending(output, {".csv", ".tsv", ".xlsx"}, "a study's table is .csv, .tsv or .xlsx");
  for (std::uint64_t index = 0; index < study.size() && !output.empty(); ++index) {
    const Task task = study.task(index);
    // The words have the graph, any tables, and the task's result.
    for (const std::string& word : task.words) check_distinct(output, TableFile::named(word).path);
    check_distinct(output, task.reference);
  }
  TextOutput out(output, replace);
  const std::unique_ptr<TableWriter> table =
      table_writer(choose_export_format(output), out, false, Notes());
  const auto write = [&](const std::vector<std::string>& cells) {
    for (const std::string& cell : cells)
      std::isfinite(parse_real(cell).value_or(NAN)) ? table->number(cell) : table->text(cell);
    table->end_row();
  };
  Collector collector(study, notes);
  table->start("tasks", study.size());
  write(collector.header());
  std::vector<std::uint64_t> missing;
  for (std::uint64_t index = 0; index < study.size(); ++index) {
    const Task task = study.task(index);
    std::filesystem::exists(task.output) ? write(collector.row(index, task))
                                         : missing.push_back(index);
  }
  table->finish();
  out.commit();
  if (!missing.empty())
    notes.warn("{} of {} missing: {}", counted(missing.size(), "task"), study.size(),
               as_ranges(missing));
}

}  // namespace betwixt
