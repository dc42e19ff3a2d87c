#include "cli/commands/merge.hpp"

#include "cli/commands/compute.hpp"
#include "cli/shared_options.hpp"
#include "jobs/merge.hpp"

namespace betwixt {
namespace {

void run_merge(const Arguments& arguments, const Launch& launch, const Terminal& terminal) {
  const RunOptions options{.output = arguments.text("output"), .force = arguments.has("force")};
  if (options.output.empty()) refuse("-o RESULT is required");
  merge_parts(arguments.operands, options, launch.world(), terminal.notes());
  launch.world().on_root([&] { print_top_ten(options.output); });
}

}  // namespace

Command merge_command() {
  return {
      .name = "merge",
      .operands = "PART... -o RESULT",
      .summary = "Make the result of a run that was split with --shard. It needs only the parts",
      .groups = {{"Options", {output_option("the result"), force_option()}}},
      .example = "betwixt merge network.betweenness.shard-*-of-8.h5 -o network.h5",
      .run_on_all = run_merge};
}

}  // namespace betwixt
