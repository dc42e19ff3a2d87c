#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <filesystem>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/host.hpp"
#include "support/interruption.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

bool sync_path(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const bool synced = fsync(file) == 0 || errno == EINVAL;
  close(file);
  return synced;
}

/// Such as /dev/stdout or a named pipe.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path == "/dev/stdout" || fs::is_character_file(path, ignored) ||
         fs::is_fifo(path, ignored);
}

/// Short, to leave room for the output's name. Long names often differ only near their end.
std::string host_in_mark() {
  constexpr std::size_t longest = 15;
  std::array<char, 256> buffer{};
  gethostname(buffer.data(), buffer.size() - 1);
  const std::string_view name = buffer.data();
  if (name.size() <= longest) return std::string(name);
  return fmt::format("{:.6}~{:.8}", name, Digest().add<char>(name).hex());
}

/// Empty outside a job.
std::string job_in_mark() {
  const std::uint64_t job = environment_count("SLURM_JOB_ID");
  return job == 0 ? "" : fmt::format("+{}.", job);
}

}  // namespace

void check_output(const std::string& path, bool replace) {
  std::error_code ignored;
  if (path.empty() || path == "-") refuse("this output must be a file; name one with -o");
  if (fs::exists(path, ignored)) {
    if (!fs::is_regular_file(path, ignored)) {
      refuse("cannot write {}: it is {}", printable(path),
             fs::is_directory(path, ignored) ? "a folder" : "not a regular file");
    }
    if (!replace)
      refuse("{} exists; choose another name with -o, or replace it with `force`", printable(path));
  }
  const PendingFile trial(path);
  const int file = open(trial.temporary().c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0) refuse("cannot write {}: {}", printable(path), system_message());
  close(file);
}

void check_distinct(const std::string& output, const std::string& input) {
  std::error_code ignored;
  if (fs::equivalent(output, input == "-" ? "/dev/stdin" : input, ignored)) {
    refuse("{} is an input; choose another name for the output", printable(output));
  }
}

bool have_same_text(const std::string& one, const std::string& other) {
  using File = std::unique_ptr<gzFile_s, int (*)(gzFile)>;
  const File first(gzopen(one.c_str(), "rb"), gzclose);
  const File second(gzopen(other.c_str(), "rb"), gzclose);
  const auto next_of = [](const File& file) {
    std::string piece(1U << 16U, '\0');
    piece.resize(gzfread(piece.data(), 1, piece.size(), file.get()));
    return piece;
  };
  while (first && second) {
    const std::string piece = next_of(first);
    if (piece != next_of(second)) break;
    if (piece.empty()) return true;
  }
  return false;
}

std::string folder_of(const std::string& path) {
  const fs::path parent = fs::path(path).parent_path();
  return parent.empty() ? "." : parent.string();
}

PendingFile::PendingFile(const std::string& path) : path_(path) {
  // Writing through a link must replace the file and keep the link.
  std::error_code error;
  if (fs::is_symlink(path, error) && fs::exists(path, error)) path_ = fs::canonical(path).string();
  temporary_ = path_ + std::string(pending_infix) + own_run_mark();
}

PendingFile::~PendingFile() {
  const int cause = errno;
  unlink(temporary_.c_str());
  errno = cause;
}

void PendingFile::sync() const {
  if (!sync_path(temporary_)) fail("cannot write {}: {}", printable(path_), system_message());
}

void PendingFile::commit(bool replace) {
  sync();
  allow_interruption_now();
  // A link fails if the name is taken, on network file systems too. Not all of them have links.
  if (replace || link(temporary_.c_str(), path_.c_str()) != 0) {
    if (!replace && access(path_.c_str(), F_OK) == 0) {
      fail("{} appeared while this run was working, and was kept", printable(path_));
    }
    if (rename(temporary_.c_str(), path_.c_str()) != 0) {
      fail("cannot write {}: {}", printable(path_), system_message());
    }
  }
  sync_path(folder_of(path_));
}

TextOutput::TextOutput(const std::string& path, bool replace)
    : name_(path.empty() || path == "-" ? "standard output" : printable(path)), replace_(replace) {
  const char* const mode = lower(path).ends_with(".gz") ? "wb" : "wT";
  if (path.empty() || path == "-") {
    is_terminal_ = isatty(STDOUT_FILENO) == 1;
    file_ = gzdopen(dup(STDOUT_FILENO), mode);
  } else if (is_stream(path)) {
    file_ = gzopen(path.c_str(), "aT");
  } else {
    check_output(path, replace);
    pending_ = std::make_unique<PendingFile>(path);
    file_ = gzopen(pending_->temporary().c_str(), mode);
  }
  if (file_ == nullptr) refuse("cannot write {}: {}", name_, system_message());
}

TextOutput::~TextOutput() {
  if (file_ != nullptr) gzclose(file_);
}

void TextOutput::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= 1U << 16U) flush();
}

void TextOutput::flush() {
  if (gzfwrite(buffer_.data(), 1, buffer_.size(), file_) != buffer_.size()) {
    fail("cannot write {}: {}", name_, system_message());
  }
  buffer_.clear();
}

void TextOutput::commit() {
  flush();
  if (gzclose(std::exchange(file_, nullptr)) != Z_OK)
    fail("cannot write {}: {}", name_, system_message());
  if (pending_) pending_->commit(replace_);
}

/// A mark is HOST-PID, or HOST-PID+JOB.RESTARTS.
std::string own_run_mark() {
  const std::string job = job_in_mark();
  return fmt::format("{}-{}{}{}", host_in_mark(), getpid(), job,
                     job.empty() ? "" : std::to_string(environment_count("SLURM_RESTART_COUNT")));
}

bool is_of_this_host(std::string_view mark) {
  return mark.substr(0, mark.rfind('-')) == host_in_mark();
}

bool is_of_earlier_start(std::string_view mark) {
  const std::string job = job_in_mark();
  const std::size_t at = mark.rfind(job);
  if (job.empty() || at == std::string_view::npos) return false;
  // A writer may have added an ending of its own.
  const std::string_view rest = mark.substr(at + job.size());
  const auto restarts = parse_count(rest.substr(0, rest.find('.')));
  return restarts && *restarts < environment_count("SLURM_RESTART_COUNT");
}

}  // namespace betwixt
