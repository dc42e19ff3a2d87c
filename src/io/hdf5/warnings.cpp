#include "io/hdf5/warnings.hpp"

#include "io/file_names.hpp"
#include "io/read_options.hpp"
#include "support/text.hpp"

namespace betwixt {

void write_warnings(Hdf5Writer& file, const Warnings& warnings) {
  Attributes numbered;
  for (std::size_t i = 0; i < warnings.size(); ++i)
    numbered.set(std::to_string(i + 1), warnings[i]);
  file.attributes("/warnings", numbered);
}

Warnings read_warnings(const Hdf5Reader& file) {
  Warnings warnings;
  for (const auto& [number, text] : file.attributes("/warnings"))
    warnings.push_back(printable(show(text)));
  const Attributes graph = file.attributes("/graph");
  const std::string old_rule =
      "an earlier version made this from TNTP, and let paths pass through zones if the file has "
      "any; a new run or import keeps them out";
  if (graph.has("source") && !graph.has("zones") && std::ranges::count(warnings, old_rule) == 0 &&
      (ending_of(graph.text("source")) == ".tntp" || ReadOptions::stored(graph).format == "tntp"))
    warnings.push_back(old_rule);
  return warnings;
}

}  // namespace betwixt
