#include "mpi/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <string>

#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

struct Variables {
  std::string_view launcher;
  const char* rank;
  const char* size;           ///< may be unset, or ""
  const char* ranks_on_host;  ///< likewise
};

/// A launcher's own variables come before those of PMI and PMIx, which several launchers set.
constexpr std::array<Variables, 8> known_variables = {{
    {"Open MPI's mpirun", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", ""},
    {"mpirun_rsh", "MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE", ""},
    {"jsrun", "JSM_NAMESPACE_RANK", "JSM_NAMESPACE_SIZE", ""},
    {"mpiexec", "PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS"},
    {"mpiexec", "PMI_ID", "", "MPI_LOCALNRANKS"},
    {"Cray's mpiexec", "PALS_RANKID", "", "PALS_LOCAL_SIZE"},
    {"aprun", "ALPS_APP_PE", "", ""},
    {"the launcher", "PMIX_RANK", "", "MPI_LOCALNRANKS"},
}};

bool is_set(const char* name) {
  return std::getenv(name) != nullptr;
}

/// Whether srun's own support for MPI can have set this variable of a rank.
bool may_be_from_srun(std::string_view variable) {
  if (variable == "PMIX_RANK") {
    const char* const space = std::getenv("PMIX_NAMESPACE");
    return space == nullptr || std::string_view(space).starts_with("slurm.");
  }
  // Slurm names the job wherever it gives a size. Hydra may inherit that name, but has its own
  // mark.
  if (variable == "PMI_RANK")
    return !is_set("MPI_LOCALRANKID") && (is_set("PMI_JOBID") || !is_set("PMI_SIZE"));
  return variable == "PALS_RANKID";
}

Launcher launcher_from(const Variables& variables) {
  const std::uint64_t rank = environment_count(variables.rank);
  const std::uint64_t size = environment_count(variables.size);
  return {.name = variables.launcher,
          .rank = rank,
          .size = size != 0 ? size : std::max(rank + 1, environment_count(variables.ranks_on_host)),
          .tells_size = size != 0,
          .serves_mpi = true};
}

/// An interactive shell has a terminal and ignores Ctrl-Z, which a shell that runs a script obeys.
/// The tasks of a further srun descend from Slurm's daemon, and not from the shell.
bool descends_from_interactive_shell() {
  // In /proc/PID/stat, counted from the field after the name.
  enum Field : std::uint8_t { parent = 1, terminal = 4, ignored_signals = 30 };
  for (std::string process = std::to_string(getppid()); process != "0";) {
    std::string line;
    std::getline(std::ifstream("/proc/" + process + "/stat"), line);
    const auto fields = words(std::string_view(line).substr(line.rfind(')') + 1));
    if (fields.size() <= ignored_signals) return false;
    const std::uint64_t ignored = parse_count(fields[ignored_signals]).value_or(0);
    if (fields[terminal] != "0" && (ignored & 1U << (SIGTSTP - 1U)) != 0) return true;
    process = fields[parent];
  }
  return false;
}

/// Under --pty only the first task has the terminal, so the others do not run what is typed there.
bool started_from_terminal_of(const Launcher& step) {
  if (!is_set("SLURM_PTY_PORT") || step.rank != 0) return false;
  // Without MPI there are no ranks to leave waiting, so any program there may start a run.
  return !step.serves_mpi || descends_from_interactive_shell();
}

}  // namespace

Launcher innermost_launcher() {
  Launcher step{.name = "srun", .size = environment_count("SLURM_STEP_NUM_TASKS")};
  const bool in_step = step.size != 0;
  const bool is_task =
      in_step && environment_count("SLURM_TASK_PID") == static_cast<std::uint64_t>(getpid());
  for (const Variables& variables : known_variables) {
    if (!is_set(variables.rank)) continue;
    if (in_step && may_be_from_srun(variables.rank)) {
      step.rank = environment_count(variables.rank);
      step.serves_mpi = true;
    } else if (!is_task) {
      // Any step around this launcher counts its daemons, and not its ranks.
      return launcher_from(variables);
    }
  }
  if (is_set("SLURM_PROCID")) step.rank = environment_count("SLURM_PROCID");
  return in_step && (is_task || !started_from_terminal_of(step)) ? step : Launcher();
}

}  // namespace betwixt
