#include "io/file_names.hpp"

#include <filesystem>

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

bool is_foreign(const std::string& ending, std::initializer_list<std::string_view> own) {
  return !is_one_of(ending, own) &&
         is_one_of(ending, {".csv",  ".tsv",  ".xlsx",    ".xlsm",    ".xls",     ".ods",   ".gexf",
                            ".gml",  ".json", ".graphml", ".net",     ".mtx",     ".graph", ".gr",
                            ".dot",  ".gv",   ".sif",     ".dl",      ".xml",     ".h5",    ".hdf5",
                            ".html", ".htm",  ".pdf",     ".svg",     ".png",     ".docx",  ".npy",
                            ".npz",  ".mat",  ".rds",     ".parquet", ".feather", ".pkl",   ".bz2",
                            ".xz",   ".zst",  ".zip",     ".tar",     ".tgz",     ".gephi"});
}

}  // namespace

std::string file_title(const std::string& path) {
  return path == "-" ? "standard input"
                     : printable(std::filesystem::path(path).filename().string());
}

std::string ending_of(const std::string& path) {
  const std::filesystem::path name = lower(path);
  return (name.extension() == ".gz" ? name.stem() : name).extension().string();
}

void check_ending(const std::string& path, std::initializer_list<std::string_view> endings,
                  std::string_view writes) {
  if (const std::string ending = ending_of(path); is_foreign(ending, endings))
    refuse("{}, not {}; choose another name than {}", writes, ending, printable(path));
}

void warn_of_ending(const std::string& path, std::string_view what, const Notes& notes) {
  if (!is_foreign(ending_of(path), {".h5", ".hdf5", ".graph"}) && !lower(path).ends_with(".gz"))
    return;
  notes.warn("{} is HDF5 whatever its name{}", what,
             what == "a result" ? "; betwixt export makes a table or a graph from it" : "");
}

}  // namespace betwixt
