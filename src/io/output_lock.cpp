#include "io/output_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <filesystem>
#include <optional>
#include <vector>

#include "io/output_file.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view claim_infix = ".lock-";
constexpr std::chrono::seconds touch_interval(2);
/// A claim that is not touched for this long has lapsed.
constexpr std::chrono::seconds claim_watch(10);
/// Ages that the clocks of two hosts are trusted to tell.
constexpr std::chrono::minutes stale_claim_age(1);
constexpr std::chrono::minutes leftover_age(10);

std::atomic<const OutputLock*> current_lock = nullptr;
std::vector<std::string> spared_leftovers;

struct Neighbour {
  std::string path;
  std::string rest;  ///< of its name, after the part that was looked for
};

std::vector<Neighbour> files_starting_with(const std::string& start) {
  const std::string name = fs::path(start).filename().string();
  std::vector<Neighbour> found;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_of(start), ignored)) {
    const std::string other = entry.path().filename().string();
    if (other.starts_with(name)) found.push_back({entry.path(), other.substr(name.size())});
  }
  return found;
}

/// Opening the file makes NFS ask its server, where stat() alone would answer from a cache.
std::optional<struct stat> fresh_status(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  struct stat status {};
  const bool known = stat(path.c_str(), &status) == 0;
  if (file >= 0) close(file);
  return known ? std::optional(status) : std::nullopt;
}

bool untouched_for(const std::string& path, std::chrono::seconds time) {
  const auto status = fresh_status(path);
  return status && std::chrono::system_clock::from_time_t(status->st_mtime) + time <
                       std::chrono::system_clock::now();
}

bool is_being_touched(const std::string& claim) {
  const auto first = fresh_status(claim);
  const auto deadline = std::chrono::steady_clock::now() + claim_watch;
  while (first && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    const auto now = fresh_status(claim);
    if (!now) return false;
    if (now->st_mtime != first->st_mtime) return true;
  }
  return false;
}

bool claimant_lives(const std::string& claim, const std::string& mark) {
  if (is_of_earlier_start(mark)) return false;
  const int file = open(claim.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  const bool unlocked = file >= 0 && flock(file, LOCK_SH | LOCK_NB) == 0;
  const bool locked = !unlocked && errno == EWOULDBLOCK;
  if (file >= 0) close(file);
  if (locked || (unlocked && is_of_this_host(mark))) return locked;
  return !untouched_for(claim, stale_claim_age) && is_being_touched(claim);
}

/// A file with contents is the user's own.
bool is_empty_file(int file) {
  struct stat status {};
  return fstat(file, &status) == 0 && status.st_size == 0;
}

}  // namespace

void remove_leftovers(const std::string& path) {
  for (const auto& [file, mark] : files_starting_with(path + std::string(pending_infix))) {
    if (is_of_this_host(mark) || is_of_earlier_start(mark) || untouched_for(file, leftover_age)) {
      unlink(file.c_str());
    } else {
      spared_leftovers.push_back(file);
    }
  }
}

OutputLock::OutputLock(const std::string& output)
    : output_(output),
      path_(output + ".lock"),
      claim_path_(output + std::string(claim_infix) + own_run_mark()) {
  lock();
  current_lock = this;
  try {
    // Of two runs that start together, at least one then sees the other.
    claim();
    outwait_other_claims();
  } catch (...) {
    // The lock's file is the other run's too.
    if (file_ >= 0) close(std::exchange(file_, -1));
    release();
    throw;
  }
}

OutputLock::~OutputLock() {
  // What another host had left may have been too young to go when this run began.
  for (const std::string& file : std::exchange(spared_leftovers, {})) {
    if (untouched_for(file, leftover_age)) unlink(file.c_str());
  }
  release();
}

void OutputLock::lock() {
  while (!held_) {
    file_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file_ < 0) return;
    if (flock(file_, LOCK_EX | LOCK_NB) != 0) {
      if (errno != EWOULDBLOCK) return;
      close(file_);
      // A host that hung in an earlier start of this job may hold the lock for ever.
      const auto is_left_over = [](const Neighbour& claim) {
        return is_of_earlier_start(claim.rest);
      };
      if (std::ranges::any_of(files_starting_with(output_ + std::string(claim_infix)),
                              is_left_over) &&
          unlink(path_.c_str()) == 0)
        continue;
      refuse("another run is working on {}; wait for it, or choose another name with -o",
             printable(output_));
    }
    // The last holder may have removed the file between the two calls.
    struct stat status {};
    held_ = fstat(file_, &status) != 0 || status.st_nlink > 0;
    if (!held_) close(file_);
  }
}

void OutputLock::claim() {
  claim_ = open(claim_path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (claim_ < 0) return;
  flock(claim_, LOCK_EX | LOCK_NB);
  try {
    toucher_ = std::thread([file = claim_, released = released_.get_future()] {
      while (released.wait_for(touch_interval) == std::future_status::timeout)
        futimens(file, nullptr);
    });
  } catch (const std::system_error&) {
    return;  // Where no thread can be had, the locks alone protect the run.
  }
}

void OutputLock::outwait_other_claims() {
  for (const auto& [claim, mark] : files_starting_with(output_ + std::string(claim_infix))) {
    const auto status = fresh_status(claim);
    if (mark == own_run_mark() || !status || status->st_size != 0) continue;
    if (claimant_lives(claim, mark)) {
      refuse(
          "another run is working on {}, as {} shows; wait for it, or choose another name with -o",
          printable(output_), printable(claim));
    }
    unlink(claim.c_str());
  }
}

void OutputLock::remove_files_now() {
  if (const OutputLock* const current = current_lock) current->remove_files();
}

void OutputLock::remove_files() const {
  if (claim_ >= 0) unlink(claim_path_.c_str());
  if (file_ >= 0 && is_empty_file(file_)) unlink(path_.c_str());
}

void OutputLock::release() {
  released_.set_value();
  if (toucher_.joinable()) toucher_.join();
  remove_files();
  current_lock = nullptr;
  for (const int file : {claim_, file_}) {
    if (file >= 0) close(file);
  }
}

}  // namespace betwixt
