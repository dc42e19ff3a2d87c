#include "cli/side_export.hpp"

#include <filesystem>

#include "io/text/bytes.hpp"
#include "jobs/checkpoint.hpp"
#include "support/text.hpp"

namespace betwixt {

SideExport::SideExport(const Arguments& arguments, std::string result, const std::string& graph)
    : result_(std::move(result)) {
  namespace fs = std::filesystem;
  const std::string path = arguments.text("export");
  if (path.empty()) return;
  options_ = {path, choose_export_format(path), arguments.has("force")};
  if (is_graph(options_.format) && !graph.empty() &&
      (graph == "-" || (fs::exists(graph) && !is_plain_file(graph))))
    refuse("--export {} needs the graph in a file, since it reads it again", printable(path));
  for (const std::string& other : Checkpoints::files_of(result_)) {
    if (fs::weakly_canonical(fs::absolute(other)) == fs::weakly_canonical(fs::absolute(path)))
      refuse("--export {} is where the result goes; choose another name", printable(path));
  }
  if (path == "-" || (fs::exists(path) && !fs::is_directory(path) && !is_plain_file(path))) return;
  if (is_plain_file(path) && !options_.replace) {
    is_done_ = fs::exists(result_);
    if (is_done_) return;
    // Here --force would also discard any work that is done.
    refuse("{} exists; choose another name for --export, or remove it", printable(path));
  }
  check_output(path, true);
  may_set_aside_ = options_.replace || fs::exists(result_ + ".ckpt");
}

void SideExport::write(const Notes& notes) const {
  if (options_.output.empty()) return;
  // The command has just given the result's own warnings.
  ExportOptions options = options_;
  options.repeats_warnings = false;
  if (is_done_) return accept_earlier(options, notes);
  try {
    export_results({result_}, options, notes);
  } catch (const Error& error) {
    throw Error(error.status(),
                fmt::format("{}. The result is whole, in {}, and betwixt export takes it",
                            error.what(), printable(result_)));
  }
  std::error_code absent;
  if (may_set_aside_) std::filesystem::remove(options_.output + ".replaced", absent);
  if (!takes_standard_output()) notes.note("wrote {}", printable(options_.output));
}

void SideExport::accept_earlier(ExportOptions options, const Notes& notes) const {
  const PendingFile scratch(options_.output);
  options.output = scratch.temporary();
  export_results({result_}, options, Notes());
  if (!have_same_text(options.output, options_.output)) {
    refuse("{} exists and is not the export of {}; choose another name for --export, or remove it",
           printable(options_.output), printable(result_));
  }
  notes.note("{} exists, and is left as it is", printable(options_.output));
}

}  // namespace betwixt
