// A mark is HOST-PID, or HOST-PID+JOB.RESTARTS.
#include "io/run_mark.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>

#include "support/hash.hpp"
#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Short, to leave room for the output's name. Long names often differ only near their end.
std::string host_in_mark() {
  constexpr std::size_t longest = 15;
  std::array<char, 256> buffer{};
  gethostname(buffer.data(), buffer.size() - 1);
  const std::string_view name = buffer.data();
  if (name.size() <= longest) return std::string(name);
  return fmt::format("{:.6}~{:.8}", name, Digest().add<char>(name).hex());
}

/// Empty outside a job.
std::string job_in_mark() {
  const std::uint64_t job = environment_count("SLURM_JOB_ID");
  return job == 0 ? "" : fmt::format("+{}.", job);
}

}  // namespace

std::string own_run_mark() {
  const std::string job = job_in_mark();
  return fmt::format("{}-{}{}{}", host_in_mark(), getpid(), job,
                     job.empty() ? "" : std::to_string(environment_count("SLURM_RESTART_COUNT")));
}

bool is_of_this_host(std::string_view mark) {
  return mark.substr(0, mark.rfind('-')) == host_in_mark();
}

bool is_of_earlier_start(std::string_view mark) {
  const std::string job = job_in_mark();
  const std::size_t at = mark.rfind(job);
  if (job.empty() || at == std::string_view::npos) return false;
  // A writer may have added an ending of its own.
  const std::string_view rest = mark.substr(at + job.size());
  const auto restarts = parse_count(rest.substr(0, rest.find('.')));
  return restarts && *restarts < environment_count("SLURM_RESTART_COUNT");
}

}  // namespace betwixt
