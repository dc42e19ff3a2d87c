// What a reader has to say about its file.
#pragma once

#include <string>
#include <vector>

#include "support/notes.hpp"

namespace betwixt {

struct Remarks {
  std::string details;  ///< for the one note on how the file was read
  std::string advice;   ///< added to a refusal, where the file could be of another kind
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool has_unused_weights = false;

  /// Passes on the notes and the warnings, about the file of this `name`.
  void tell(const std::string& name, const Notes& listener) const {
    for (const std::string& text : notes) listener.note("{}: {}", name, text);
    for (const std::string& text : warnings) listener.warn("{}: {}", name, text);
  }

  void detail(std::string_view more) { (details += details.empty() ? "" : ", ") += more; }

  template <class... Args>
  void note(fmt::format_string<Args...> message, Args&&... args) {
    notes.push_back(worded(message, std::forward<Args>(args)...));
  }

  template <class... Args>
  void warn(fmt::format_string<Args...> message, Args&&... args) {
    warnings.push_back(worded(message, std::forward<Args>(args)...));
  }
};

}  // namespace betwixt
