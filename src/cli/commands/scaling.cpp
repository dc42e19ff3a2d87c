#include "cli/commands/scaling.hpp"

#include "analysis/scaling.hpp"

#include "cli/json.hpp"
#include "cli/shared_options.hpp"
#include "cli/shell_check.hpp"
#include "io/file_names.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"
#include "report/analysis_tables.hpp"
#include "report/text_table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void run_scaling(const Arguments& arguments, const Notes& notes) {
  const Result result = open_result(arguments.operands[0]);
  if (arguments.has("output")) {
    check_distinct(arguments.text("output"), result.record.graph.text("source"));
    check_distinct(arguments.text("output"), arguments.text("graph"));
    check_output(arguments.text("output"), arguments.has("force"));
    warn_of_ending(arguments.text("output"), "a result", notes);
  }
  result.repeat_warnings(notes);
  const Scaling scaling =
      analyze_scaling(result, [&] { return estimate_behind(result, arguments, notes); });
  if (arguments.has("output")) {
    Result prediction = scaling.as_result(result);
    prediction.record.command_line = arguments.command_line;
    write_result_file(arguments.text("output"), arguments.has("force"), prediction);
    notes.note("wrote the predicted betweenness, {}, to {}",
               scaling.summary.flag("checked") ? "from the check" : "an extrapolation",
               printable(arguments.text("output")));
  }
  if (arguments.has("json"))
    return print_json({.values = scaling.summary, .tables = {{"shells", scaling.shells}}});
  print(fmt::format("{}\n{}\n{}\n", scaling_table(scaling).plain(), scaling.verdict,
                    scaling.prediction_in_words()));
}

}  // namespace

Command scaling_command() {
  return {"scaling",
          "RESULT",
          "Tell whether the L of a shells result is large enough. It shows how the shells grow, "
          "says how much of the true top they find, and predicts the full betweenness",
          {{"Options",
            {output_option("write the predicted betweenness as a result"), json_option(),
             force_option()}},
           shell_check_options()},
          "betwixt scaling network.shells.h5",
          run_scaling};
}

}  // namespace betwixt
