// Messages that name options. The code that finds a fault knows the option's name, and only its
// caller knows how users write it: --epoch-growth on a command line, epoch_growth in a program.
#pragma once

#include <fmt/core.h>
#include <string>
#include <string_view>

namespace betwixt {

/// fmt::vformat, but a name between backticks in `message` is marked as an option. Backticks in the
/// arguments, which may be users' text, stay as they are.
std::string format_marking_options(fmt::string_view message, fmt::format_args arguments);

template <class... Args>
std::string worded(fmt::format_string<Args...> message, Args&&... args) {
#if FMT_VERSION >= 110000  // where the conversion is on its way out
  return format_marking_options(message.get(), fmt::make_format_args(args...));
#else
  return format_marking_options(message, fmt::make_format_args(args...));
#endif
}

/// With the marked options as --epoch-growth and -k.
std::string spelled_as_flags(std::string_view message);
/// With the marked options as epoch_growth and k.
std::string spelled_as_fields(std::string_view message);

}  // namespace betwixt
