#include "cli/commands/study.hpp"

#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "analysis/compare.hpp"
#include "cli/commands/compute.hpp"
#include "cli/input_check.hpp"
#include "cli/shared_options.hpp"
#include "cli/study.hpp"
#include "io/export/export.hpp"
#include "io/file_names.hpp"
#include "io/read_scores.hpp"
#include "jobs/signals.hpp"
#include "report/study_section.hpp"
#include "report/text_table.hpp"
#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

/// As sbatch --array takes them: 0-3,7.
std::string as_ranges(const std::vector<std::uint64_t>& tasks) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < tasks.size(); first = ++last) {
    while (last + 1 < tasks.size() && tasks[last + 1] == tasks[last] + 1) ++last;
    ranges.push_back(first == last ? std::to_string(tasks[first])
                                   : fmt::format("{}-{}", tasks[first], tasks[last]));
  }
  return join(ranges, ",");
}

struct CollectedFinding {
  const char* command;
  const char* name;
  const char* column;  ///< must not be the name of an option
};

constexpr std::array<CollectedFinding, 4> collected_findings = {
    {{"attack", "removals", "removals_made"},
     {"attack", "largest_component", "largest_component"},
     {"communities", "communities", "communities_found"},
     {"communities", "modularity", "modularity"}}};

/// The table of a study: a row for each finished task, with its options, times and findings.
class Collector {
 public:
  Collector(const Study& study, const Notes& notes)
      : study_(study),
        notes_(notes),
        kept_(keeping_warnings(
            Notes([this](Notes::Kind kind, const std::string& text) { tell_once(kind, text); }),
            warnings_)),
        inputs_(study, kept_) {
    std::ranges::copy_if(collected_findings, std::back_inserter(findings_),
                         [&](const CollectedFinding& finding) {
                           return std::ranges::count(study.commands(), finding.command) > 0;
                         });
  }
  Collector(const Collector&) = delete;
  Collector& operator=(const Collector&) = delete;

  [[nodiscard]] std::vector<std::string> header() const {
    std::vector<std::string> names = {"task", "graph"};
    for (const auto& group :
         {study_.option_names(), timings_,
          study_.task(0).reference.empty() ? std::vector<std::string>() : metric_names()})
      names.insert(names.end(), group.begin(), group.end());
    for (const CollectedFinding& finding : findings_) names.emplace_back(finding.column);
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
    const std::string& command = task.definition->name;
    for (const CollectedFinding& finding : findings_) {
      cells.push_back(command == finding.command ? show(Value(result.findings().real(finding.name)))
                                                 : "");
    }
    cells.insert(cells.end(), {command, task.reference.empty() ? "" : file_title(task.reference),
                               join(warnings_, between_warnings)});
    return cells;
  }

 private:
  /// Many tasks have the same thing to say.
  void tell_once(Notes::Kind kind, const std::string& text) {
    if (!told_.insert(text).second) return;
    kind == Notes::Kind::warning ? notes_.warn("{}", text) : notes_.note("{}", text);
  }

  void add_metrics(const Task& task, const Result& result, std::vector<std::string>& cells) {
    ColumnChoice choice = ColumnChoice::parse(task.measure, result.only_edges());
    choice.binds_tables = true;
    const std::tuple wanted{task.reference, choice.of_reference, choice.edges};
    if (std::exchange(reference_key_, wanted) != wanted)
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
  std::vector<CollectedFinding> findings_;
  const Study& study_;
  const Notes& notes_;
  std::set<std::string> told_;
  Warnings warnings_;  ///< of the row in hand
  Notes kept_;
  InputCheck inputs_;
  Scored reference_;
  std::tuple<std::string, std::string, bool> reference_key_;  ///< its path, measure and rows
};

/// An empty `output` is standard output.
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
    fs::exists(task.output) ? write(collector.row(index, task)) : missing.push_back(index);
  }
  table->finish();
  out.commit();
  if (!missing.empty())
    notes.warn("{} of {} missing: {}", counted(missing.size(), "task"), study.size(),
               as_ranges(missing));
}

void plan(const Study& study, const Notes& notes) {
  const bool several = study.commands().size() > 1;
  TextTable table{study.option_names(), {}, {1}};
  if (several) {
    table.header.insert(table.header.begin(), "command");
    table.text_columns.push_back(2);
  }
  table.header.insert(table.header.begin(), {"task", "graph"});
  table.header.insert(table.header.end(), {"state", "result"});
  table.text_columns.insert(table.text_columns.end(),
                            {table.header.size() - 2, table.header.size() - 1});
  std::vector<std::uint64_t> open;
  std::string absent;
  InputCheck inputs(study, notes);
  for (std::uint64_t index = 0; index < study.size(); ++index) {
    const Task task = study.task(index);
    if (task.words[0] != absent && !fs::exists(task.words[0]))
      notes.warn("there is no graph {}", printable(absent = task.words[0]));
    inputs.check_reference(task, false);
    const bool done = fs::exists(task.output);
    done ? inputs.warn_if_changed(index, task) : open.push_back(index);
    auto& row = table.rows.emplace_back(task.values);
    if (several) row.insert(row.begin(), task.definition->name);
    row.insert(row.begin(), {std::to_string(index), task.graph});
    row.insert(row.end(), {done                                ? "done"
                           : fs::exists(task.output + ".ckpt") ? "begun"
                                                               : "open",
                           task.output});
  }
  print(fmt::format("{}\n{}: sbatch --array=0-{}\n", table.plain(), counted(study.size(), "task"),
                    study.size() - 1));
  if (!open.empty() && open.size() < study.size())
    print(fmt::format("not finished: {}\n", as_ranges(open)));
}

void run_tasks(const Study& study, const Arguments& arguments, const Launch& launch,
               const Terminal& terminal) {
  const Communicator world = launch.world();
  const Notes notes = terminal.notes();
  std::uint64_t first = 0;
  std::uint64_t end = study.size();
  const char* const from_slurm = std::getenv("SLURM_ARRAY_TASK_ID");
  if (arguments.has("task") || from_slurm != nullptr) {
    first = arguments.has("task") ? arguments.count("task", 0, end - 1)
                                  : parse_count(from_slurm).value_or(end);
    if (first >= end)
      refuse("SLURM_ARRAY_TASK_ID is {}, and the tasks are 0 to {}", excerpt(from_slurm), end - 1);
    end = first + 1;
  }
  world.on_root([&] {
    InputCheck inputs(study, notes);
    for (std::uint64_t index = first; index < end; ++index)
      inputs.check_reference(study.task(index), true);
    std::error_code error;
    fs::create_directories(study.folder(), error);
    if (error) refuse("cannot make the folder {}: {}", printable(study.folder()), error.message());
  });
  for (std::uint64_t index = first; index < end; ++index) {
    Task task = study.task(index);
    if (arguments.has("force")) task.words.emplace_back("--force");
    for (const std::string name : {"walltime", "threads", "rank-timeout"}) {
      if (arguments.has(name))
        task.words.insert(task.words.end(), {"--" + name, arguments.text(name)});
    }
    notes.note("task {} of 0-{}: {}{}", index, study.size() - 1,
               study.commands().size() > 1 ? task.definition->name + " " : "",
               printable(join(task.words, " ")));
    forget_peak_memory();
    // The task before has left SIGTERM waiting for work to save.
    catch_early_signals();
    run_computing_command(*task.definition,
                          parse_arguments(computing_command(*task.definition), task.words), launch,
                          terminal, false);
    launch.release_replicas();
  }
}

const std::vector<std::string> actions = {"plan", "run", "collect"};

bool asks_to_run(const std::vector<std::string>& words) {
  const auto action = std::ranges::find_first_of(words, actions);
  return action != words.end() && *action == "run";
}

void run_study(const Arguments& arguments, const Launch& launch, const Terminal& terminal) {
  const Communicator world = launch.world();
  const Notes notes = terminal.notes();
  const std::string& action = arguments.operands[0];
  if (std::find(actions.begin(), actions.end(), action) == actions.end()) {
    refuse("a study can plan, run or collect, not {}{}", excerpt(action),
           suggestion(action, actions));
  }
  if (action != "run")
    arguments.forbid({"task", "walltime", "threads", "rank-timeout"}, "study " + action);
  if (action != "collect") arguments.forbid({"output"}, "study " + action);
  std::optional<Study> study;
  world.together([&] { study.emplace(arguments.operands[1]); });
  if (world.size() > 1) {
    std::ostringstream text;
    text << std::ifstream(arguments.operands[1]).rdbuf();
    world.require_same_copy(arguments.operands[1], text.str());
  }
  if (action == "run") return run_tasks(*study, arguments, launch, terminal);
  action == "plan" ? plan(*study, notes)
                   : collect_study(*study, arguments.text("output"), arguments.has("force"), notes);
}

}  // namespace

Command study_command() {
  return {.name = "study",
          .operands = "plan|run|collect FILE",
          .summary =
              "Run commands over graphs, parameters and seeds. FILE has lines such as 'graphs = "
              "a.txt, b.txt', 'seeds = 1..5' and 'reference = {graph}.betweenness.h5'. Then each "
              "command has a section such as '[command kpath]', with lines such as 'kappa = 2..20 "
              "step 2'. For a single command, a line 'command = kpath' does too. plan lists the "
              "tasks, run does them, and collect makes a table of their times and accuracy, which "
              "report draws",
          .groups = {{"Options",
                      {{"task", "I",
                        "for run: only this task (default: SLURM_ARRAY_TASK_ID, or all in turn)"},
                       {"walltime", "TIME",
                        "for run: save the work and exit with status 75 before this time is up"},
                       {"rank-timeout", "TIME",
                        "for run: how long a rank may be silent (default: as for any command)"},
                       {"threads", "N",
                        "for run: the workers in each rank (default: as for any command)"},
                       output_option("for collect: the table, as .csv, .tsv or .xlsx (default: CSV "
                                     "on standard output)"),
                       {"force", "", "run finished tasks again, or replace the table"}}}},
          .example = "betwixt study run kappa-alpha.ini --task 0",
          .run_on_all = run_study,
          .needs_ranks = asks_to_run};
}

}  // namespace betwixt
