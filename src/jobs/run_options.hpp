// The options that say how to run, and not what to compute.
#pragma once

#include "engine/context.hpp"
#include "engine/teams.hpp"
#include "engine/units.hpp"
#include "measures/definition.hpp"
#include "support/quantities.hpp"

namespace betwixt {

struct RunOptions {
  std::string output;
  std::string exported;  ///< what the caller writes from the output afterwards; may be empty
  bool force = false;
  bool dry_run = false;
  bool plan_only = false;
  bool partitioned = false;
  bool keeps_graph_whole = false;  ///< as the measure does, so that no layout saves memory
  TeamSize team;
  bool by_launcher = false;
  bool by_srun = false;
  unsigned threads = 1;
  std::uint64_t memory = 0;  ///< for one rank; 0: whatever the host has room for
  std::string simd = "auto";
  unsigned lanes = 0;
  std::string forced_method;
  double checkpoint_every = 0;
  double walltime = 0;                         ///< 0: no limit
  double rank_timeout = default_rank_timeout;  ///< may be infinite
  bool sharded = false;
  Shard shard;
  std::string plan;  ///< a part or a plan file that this shard is to follow; may be empty
};

/// For MPI's buffers, and for rounding to whole pages.
constexpr std::uint64_t reserve_for_a_rank = 12 * mebibyte;

/// Under a launcher, ranks fill the host unless Slurm has set more cores aside for each.
unsigned default_threads(bool by_launcher);

/// The Slurm job that this process is part of; empty outside one.
std::string slurm_job();
/// Whether that job has been started before.
bool job_was_requeued();

/// "2 threads", "8 ranks", "8 ranks of 2 threads".
std::string cores_in_words(std::uint64_t ranks, std::uint64_t threads);

/// Collective. Nothing for the replicated layout.
std::optional<Teams> teams_for(const RunOptions& options, const Communicator& world);

/// Collective. For a process that is betwixt's own, so all that it holds counts against its memory.
Context context_for(const RunOptions& options, const Communicator& world, const Notes& notes);
/// Collective. Lets a refusal for too little memory advise another layout, if this run could take
/// it and would need less in it.
void fit_advice(Context& context, const RunOptions& options, const Definition& definition,
                const Parameters& given, const Tables& tables);

}  // namespace betwixt
