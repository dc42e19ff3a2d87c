#include "cli/commands/study.hpp"

#include "cli/study.hpp"

#include <filesystem>

#include "cli/commands/compute.hpp"
#include "cli/input_check.hpp"
#include "cli/shared_options.hpp"
#include "cli/study_table.hpp"
#include "jobs/signals.hpp"
#include "report/text_table.hpp"
#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

void plan(const Study& study, const Notes& notes) {
  TextTable table{study.option_names(), {}, {1}};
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
    for (const std::string name : {"walltime", "threads"}) {
      if (arguments.has(name))
        task.words.insert(task.words.end(), {"--" + name, arguments.text(name)});
    }
    notes.note("task {} of 0-{}: {}", index, study.size() - 1, printable(join(task.words, " ")));
    forget_peak_memory();
    // The task before has left SIGTERM waiting for work to save.
    catch_early_signals();
    run_computing_command(study.definition(),
                          parse_arguments(computing_command(study.definition()), task.words),
                          launch, terminal, false);
    launch.release_replicas();
  }
}

std::vector<std::string> study_actions() {
  return {"plan", "run", "collect"};
}

bool asks_to_run(const std::vector<std::string>& words) {
  const std::vector<std::string> actions = study_actions();
  const auto action =
      std::find_first_of(words.begin(), words.end(), actions.begin(), actions.end());
  return action != words.end() && *action == "run";
}

void run_study(const Arguments& arguments, const Launch& launch, const Terminal& terminal) {
  const Communicator world = launch.world();
  const Notes notes = terminal.notes();
  const std::string& action = arguments.operands[0];
  const std::vector<std::string> actions = study_actions();
  if (std::find(actions.begin(), actions.end(), action) == actions.end()) {
    refuse("a study can plan, run or collect, not {}{}", excerpt(action),
           suggestion(action, actions));
  }
  if (action != "run") arguments.forbid({"task", "walltime", "threads"}, "study " + action);
  if (action != "collect") arguments.forbid({"output"}, "study " + action);
  std::optional<Study> study;
  world.together([&] { study.emplace(arguments.operands[1]); });
  if (action == "run") return run_tasks(*study, arguments, launch, terminal);
  action == "plan" ? plan(*study, notes)
                   : collect_study(*study, arguments.text("output"), arguments.has("force"), notes);
}

}  // namespace

Command study_command() {
  return {.name = "study",
          .operands = "plan|run|collect FILE",
          .summary =
              "Run one command over graphs, parameters and seeds. FILE has lines such as 'command "
              "= kpath', "
              "'graphs = a.txt, b.txt', 'kappa = 2..20 step 2', 'seeds = 1..5' and 'reference = "
              "{graph}.betweenness.h5'. "
              "plan lists the tasks, run does them, and collect makes a CSV of their times and "
              "accuracy",
          .groups = {{"Options",
                      {{"task", "I",
                        "for run: only this task (default: SLURM_ARRAY_TASK_ID, or all in turn)"},
                       {"walltime", "TIME",
                        "for run: save the work and exit with status 75 before this time is up"},
                       {"threads", "N",
                        "for run: the workers in each rank (default: as for any command)"},
                       output_option("for collect: the CSV (default: standard output)"),
                       {"force", "", "run finished tasks again, or replace the CSV"}}}},
          .example = "betwixt study run kappa-alpha.ini --task 0",
          .run_on_all = run_study,
          .needs_ranks = asks_to_run};
}

}  // namespace betwixt
