#include "cli/commands/merge.hpp"

#include "cli/commands/compute.hpp"
#include "cli/shared_options.hpp"
#include "cli/side_export.hpp"
#include "jobs/merge.hpp"

namespace betwixt {
namespace {

void run_merge(const Arguments& arguments, const Launch& launch, const Terminal& terminal) {
  const RunOptions options{.output = arguments.text("output"), .force = arguments.has("force")};
  if (options.output.empty()) refuse("-o RESULT is required");
  std::optional<SideExport> side_export;
  launch.world().on_root([&] { side_export.emplace(arguments, options.output); });
  merge_parts(arguments.operands, options, launch.world(), terminal.notes());
  launch.world().on_root([&] {
    side_export->write(terminal.notes());
    if (!side_export->takes_standard_output()) print_top_ten(options.output);
  });
}

}  // namespace

Command merge_command() {
  return {
      .name = "merge",
      .operands = "PART... -o RESULT",
      .summary = "Make the result of a run that was split with --shard. It needs only the parts",
      .groups = {{"Options", {output_option("the result"), export_option(), force_option()}}},
      .example = "betwixt merge network.betweenness.shard-*-of-8.h5 -o network.h5",
      .run_on_all = run_merge};
}

}  // namespace betwixt
