// What a run has to say on its way. Whoever starts the run decides where that goes.
#pragma once

#include <functional>
#include <string>
#include <utility>

#include "support/wording.hpp"

namespace betwixt {

class Notes {
 public:
  /// A note may be hidden. A warning says that a result may not be what the user meant.
  enum class Kind { note, warning };
  using Listener = std::function<void(Kind, const std::string&)>;

  /// Says nothing.
  Notes() = default;
  explicit Notes(Listener listener) : listener_(std::move(listener)) {}

  template <class... Args>
  void note(fmt::format_string<Args...> message, Args&&... args) const {
    if (listener_) listener_(Kind::note, worded(message, std::forward<Args>(args)...));
  }

  template <class... Args>
  void warn(fmt::format_string<Args...> message, Args&&... args) const {
    if (listener_) listener_(Kind::warning, worded(message, std::forward<Args>(args)...));
  }

 private:
  Listener listener_;
};

}  // namespace betwixt
