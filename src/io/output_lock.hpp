// Keeps a second run off an output, and tidies what dead runs left beside it.
#pragma once

#include <future>
#include <string>
#include <thread>

namespace betwixt {

/// Removes the temporary files that killed runs left beside `path`. The caller holds its lock. A
/// run on another host may only be suspended, so its files stay until they are some minutes old;
/// they are looked at again when the lock is released.
void remove_leftovers(const std::string& path);

/// Refuses an output that a living run has. The system drops the lock on OUTPUT.lock however the
/// process ends, but some file systems keep locks within a host, or have none. So each run also
/// keeps touching a file of its own, its claim, which all hosts can see.
class OutputLock {
 public:
  explicit OutputLock(const std::string& output);
  OutputLock(const OutputLock&) = delete;
  OutputLock& operator=(const OutputLock&) = delete;
  ~OutputLock();

  [[nodiscard]] bool held() const { return held_; }

  /// For a process that is about to die. Safe in a signal handler.
  static void remove_files_now();

 private:
  void lock();
  void claim();
  void outwait_other_claims();
  void remove_files() const;
  void release();

  std::string output_;
  std::string path_;
  std::string claim_path_;
  int file_ = -1;
  int claim_ = -1;
  bool held_ = false;
  std::promise<void> released_;
  std::thread toucher_;
};

}  // namespace betwixt
