// What checkpoints and parts have in common: the sums, and how far the run has come.
#pragma once

#include <functional>

#include "engine/pending_work.hpp"
#include "io/hdf5/result_file.hpp"
#include "measures/plan.hpp"

namespace betwixt {

/// How far a run has come. With the plan and the sums, it is all the state that there is.
struct RunState {
  Shard shard;
  std::uint64_t done = 0;   ///< of this shard's units
  std::uint64_t total = 0;  ///< units in this shard
  std::uint64_t units = 0;  ///< in all shards
  std::string scheme;
  double seconds = 0;  ///< of computing, over all the runs so far
  double core_seconds = 0;
  /// The positions that are left, as in PendingWork. Without any, the units from `done` on are.
  std::vector<IndexRange> left;
  double amount_done = 0;  ///< `done`, with the parts of other units
  /// How many runs in a row have run out of time before they finished any work.
  std::uint64_t stalled_runs = 0;
  double seconds_prepare = 0;  ///< the part of `seconds` before the first unit of each start

  static RunState read(const Hdf5Reader& file);
  void write(Hdf5Writer& file) const;
  /// Collective. All that a rank needs to go on from there.
  void broadcast(const Communicator& world);
  void restore(PendingWork& pending_work) const;
  /// Whether the sums were made with the units of this plan.
  [[nodiscard]] bool follows(const Plan& plan) const;
};

/// How the run in a file differs from the run of `record` and `shard`; empty if it is the same.
std::vector<std::string> differences_from(const Hdf5Reader& file, const Record& record,
                                          Shard shard);

/// Refuses sums that were made with another plan.
void check_scheme(const Hdf5Reader& file, const Plan& plan);

/// Calls visit(dataset, sum) for every sum.
template <class Visitor>
void each_stored(Sums& sums, const Visitor& visit) {
  for (std::size_t i = 0; i < sums.reals.size(); ++i)
    visit(fmt::format("/sums/real/{}", i), sums.reals[i]);
  for (std::size_t i = 0; i < sums.counts.size(); ++i)
    visit(fmt::format("/sums/count/{}", i), sums.counts[i]);
}

/// What a file has of the sums besides their values.
void write_caution(Hdf5Writer& file, const Sums& sums);
/// The sums must be reduced.
void write_sums(Hdf5Writer& file, Sums& sums);

/// Collective. Adds the sums in a file to the ranks'. Only the root reads it, so the others need
/// not see it.
void add_sums(const Communicator& world, const HeldGraph& held, const std::string& path,
              Sums& sums);

/// Runs `work`, and returns the message of its refusal, or nothing.
std::string fault_of(const std::function<void()>& work);

}  // namespace betwixt
