#include "engine/simd.hpp"
#include "jobs/job.hpp"
#include "support/memory.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const auto index = parse_count(text.substr(0, slash));
  const auto count =
      slash == std::string::npos ? std::nullopt : parse_count(text.substr(slash + 1));
  if (!index || !count || *index >= *count || *count > 1'000'000) {
    refuse("--shard must be I/N with I from 0 to N-1 and N up to 1,000,000, such as 0/8, not {}",
           excerpt(text));
  }
  return {*index, *count};
}

}  // namespace

OptionGroup run_options() {
  return {
      "Running",
      {output_option("the result (default: GRAPH.COMMAND.h5 in the current folder)"),
       {"force", "", "start afresh: replace an existing output and discard its checkpoint"},
       {"seed", "N", "the seed of all random choices", "1"},
       {"layout", "NAME",
        "replicated: a copy of the graph on each host; partitioned: a part on each rank",
        "replicated"},
       {"memory", "SIZE",
        "the most that each rank may use, such as 400M (default: its share of the host or job)"},
       {"dry-run", "", "time a few units, predict time and memory, and write nothing"},
       {"checkpoint-every", "TIME",
        "how often to save the work; TIME is 90s, 15m, 2h or D-HH:MM:SS", "15m"},
       {"walltime", "TIME", "save the work and exit with status 75 before this time is up"},
       {"shard", "I/N", "do share I of N, counted from 0, and write a part for merge"},
       {"simd", "NAME", "avx512, avx2, sse4 or scalar", "auto"},
       {"lanes", "N",
        "sources in a batch: 1, 2, 4, 8, 16, 32 or 64 (default: by the graph and the memory)"},
       {"piece-size", "SIZE", "the largest message between ranks", "64M"}}};
}

RunOptions::RunOptions(const Arguments& arguments, const std::string& command)
    : output(arguments.text("output")),
      force(arguments.has("force")),
      dry_run(arguments.has("dry-run")),
      partitioned(arguments.choice("layout", {"replicated", "partitioned"}) == "partitioned"),
      memory(arguments.has("memory") ? arguments.bytes("memory") : 0),
      checkpoint_every(arguments.seconds("checkpoint-every")),
      walltime(arguments.has("walltime") ? arguments.seconds("walltime") : 0),
      sharded(arguments.has("shard")),
      piece_size(arguments.bytes("piece-size")) {
  if (arguments.has("lanes")) {
    lanes = static_cast<unsigned>(
        std::stoul(arguments.choice("lanes", {"1", "2", "4", "8", "16", "32", "64"})));
  }
  if (sharded) shard = parse_shard(arguments.text("shard"));
  if (output.empty()) {
    output = fmt::format("{}.{}{}.h5", graph_name(arguments.operands.at(0)), command,
                         sharded ? fmt::format(".shard-{}-of-{}", shard.index, shard.count) : "");
  }
}

void RunOptions::apply(Setting& setting, const Notes& notes) const {
  setting.notes = notes;
  setting.lanes = lanes;
  if (memory == 0) return;
  // Asking for more than there is must not make the run take it.
  setting.memory_given = memory <= setting.memory;
  setting.memory = std::min(setting.memory, memory);
}

}  // namespace betwixt
