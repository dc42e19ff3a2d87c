// Files that appear whole or not at all.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct gzFile_s;

namespace betwixt {

/// Refuses a path that cannot be written, and unless `replace` one that exists.
void check_output(const std::string& path, bool replace);
/// Refuses an output that is also the input, which may be "-".
void check_distinct(const std::string& output, const std::string& input);

/// Whether two files can be read, and are the same once any gzip is undone.
bool have_same_text(const std::string& one, const std::string& other);

/// "." for a bare name.
std::string folder_of(const std::string& path);

/// What stands between a file's name and the run's mark in its temporary name.
constexpr std::string_view pending_infix = ".pending-";

/// A temporary name beside `path`. What is written there is removed again unless it is committed.
class PendingFile {
 public:
  explicit PendingFile(const std::string& path);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  [[nodiscard]] const std::string& temporary() const { return temporary_; }
  /// Waits until the contents are on the disk.
  void sync() const;
  /// Gives the file its name. Fails if that exists by now, unless `replace`.
  void commit(bool replace);

 private:
  std::string path_;
  std::string temporary_;
};

/// Text for a file, or for standard output when the path is empty or "-". A name that ends in .gz
/// is compressed.
class TextOutput {
 public:
  TextOutput(const std::string& path, bool replace);
  TextOutput(const TextOutput&) = delete;
  TextOutput& operator=(const TextOutput&) = delete;
  ~TextOutput();

  [[nodiscard]] bool is_terminal() const { return is_terminal_; }
  void write(std::string_view text);
  void commit();

 private:
  void flush();

  std::string name_;
  bool replace_;
  bool is_terminal_ = false;
  std::unique_ptr<PendingFile> pending_;
  gzFile_s* file_ = nullptr;
  std::string buffer_;
};

/// The ending of a temporary file's name, which tells the run that made it: the host, the process
/// and, under Slurm, the job and which of its starts.
std::string own_run_mark();

bool is_of_this_host(std::string_view mark);
/// Whether the run was this Slurm job before a requeue, and so is over on whichever host it was.
bool is_of_earlier_start(std::string_view mark);

}  // namespace betwixt
