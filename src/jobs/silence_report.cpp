#include "jobs/silence_report.hpp"

#include <algorithm>
#include <set>

#include "io/output_lock.hpp"
#include "jobs/terminal.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::vector<std::string> silent_hosts(const Silence& silence) {
  std::set<std::string> hosts;
  for (const std::size_t rank : silence.ranks) hosts.insert(printable(silence.hosts[rank]));
  return {hosts.begin(), hosts.end()};
}

/// "ranks 4 and 5 on host2 have been silent for 10.0 min"
std::string silence_in_words(const Silence& silence) {
  const std::string time = show_time(silence.seconds);
  if (silence.ranks.empty()) {
    return fmt::format(
        "MPI has waited {} for all ranks to start, regroup or end, and does not say "
        "for which",
        time);
  }
  const std::string hosts = listed(silent_hosts(silence));
  if (silence.ranks[0] == 0)
    return fmt::format("the root, rank 0 on {}, has been silent for {}", hosts, time);
  std::vector<std::string> ranks;
  for (const std::size_t rank : silence.ranks) ranks.push_back(std::to_string(rank));
  const bool one = ranks.size() == 1;
  return fmt::format("{} {} on {} {} been silent for {}", one ? "rank" : "ranks", listed(ranks),
                     hosts, one ? "has" : "have", time);
}

/// Whether the root hears only the ranks of its own host, among three hosts or more.
bool root_seems_cut_off(const Silence& silence) {
  const auto on_other_hosts = std::ranges::count_if(
      silence.hosts, [&](const std::string& host) { return host != silence.hosts[0]; });
  return silent_hosts(silence).size() > 1 && std::cmp_equal(silence.ranks.size(), on_other_hosts);
}

}  // namespace

void warn_of_silence(const Silence& silence) {
  Terminal::print("warning: ",
                  silence_in_words(silence) + ", and no checkpoint is written meanwhile");
}

void report_silence(const Silence& silence, const std::string& saved) {
  OutputLock::remove_files_now();
  Terminal::print("", fmt::format("stopped, since {}. {}", silence_in_words(silence),
                                  saved.empty() ? "Nothing more could be saved. The run goes on "
                                                  "from its last checkpoint, if it has one"
                                                : saved));
  std::vector<std::string> hosts = silent_hosts(silence);
  if (root_seems_cut_off(silence)) {
    hosts = {printable(silence.hosts[0])};
    Terminal::print("", "no other host answers, so it is probably the root's own that is cut off");
  }
  Terminal::print("hosts to avoid: ", hosts.empty() ? "(unknown)" : join(hosts, ","));
}

}  // namespace betwixt
