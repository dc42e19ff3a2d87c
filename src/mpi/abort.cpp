#include "mpi/abort.hpp"

#include <fcntl.h>
#include <mpi.h>
#include <spawn.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <fstream>

#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {

void abort_job(Status status) {
  static std::atomic<int> code;
  code = static_cast<int>(status);
  static_cast<void>(std::signal(SIGALRM, [](int) { _exit(code); }));
  alarm(5);
  MPI_Abort(MPI_COMM_WORLD, code);
  _exit(code);
}

void end_stuck_mpirun() {
  const std::uint64_t ranks = environment_count("OMPI_COMM_WORLD_SIZE");
  const pid_t parent = getppid();
  std::string name;
  std::ifstream(fmt::format("/proc/{}/comm", parent)) >> name;
  if (ranks == 0 || !(name.starts_with("mpi") || is_one_of(name, {"orterun", "prterun"}))) return;
  // An open folder of /proc stays that of one process, even if its number is used again.
  std::string script = fmt::format(
      "cd /proc/{0} && for i in $(seq {1}); do sleep 1; [ -e comm ] || exit; done && kill -9 {0}",
      parent, 10 + ranks / 100);
  // It must outlive this rank's process group, and must not hold the pipes that mpirun reads.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  const std::array<char*, 4> arguments = {shell.data(), flag.data(), script.data(), nullptr};
  posix_spawn(nullptr, shell.c_str(), &files, &attributes, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
}

}  // namespace betwixt
