// Errors that are meant for the user. They are caught once, where a call enters: in main(), or in
// the installed library.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "support/wording.hpp"

namespace betwixt {

/// The exit statuses of the program.
enum class Status : int { done = 0, failure = 1, refused = 2, stopped = 75 };

class Error : public std::runtime_error {
 public:
  Error(Status status, const std::string& message) : std::runtime_error(message), status_(status) {}
  [[nodiscard]] Status status() const { return status_; }

 private:
  Status status_;
};

/// A failure that the other ranks cannot be told of, since they may be waiting in another call.
class RankLocalError : public Error {
 public:
  explicit RankLocalError(const Error& error) : Error(error) {}
};

/// Reports bad usage or bad input: something that the user has to change.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(Status::refused, worded(message, std::forward<Args>(args)...));
}

/// Reports any other failure, such as a full disk.
template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(Status::failure, worded(message, std::forward<Args>(args)...));
}

/// The exception being handled, as a message and a status.
Error current_error();

/// What `errno` says.
std::string system_message();

}  // namespace betwixt
