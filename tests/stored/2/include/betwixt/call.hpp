// Not for direct use. Options cross into the library by name, and never as structs, so that a later
// version can add fields and still serve the programs that were built before.
#pragma once

#include <map>
#include <variant>

#include "betwixt/context.hpp"
#include "betwixt/options.hpp"

namespace betwixt::v2::detail {

/// Earlier programs rely on the size of this, and on the places of its kinds. So it grows only at
/// its end, and by nothing larger than a string.
using Argument = std::variant<bool, std::uint64_t, double, std::string, std::vector<Node>,
                              std::vector<double>, std::vector<Trip>>;
using Arguments = std::map<std::string, Argument>;

struct Call {
  Arguments options;
  Arguments context;
  std::function<void(double)> progress;
  std::function<bool()> cancelled;
  std::function<void(const std::string& text, bool is_warning)> notes;
};

template <class T>
void put(Arguments& arguments, const char* name, const T& value) {
  arguments.emplace(name, value);
}

template <class T>
void put(Arguments& arguments, const char* name, const std::optional<T>& value) {
  if (value) arguments.emplace(name, *value);
}

template <class Options>
BETWIXT_LOCAL Call call_with(Options options, const Context& context) {
  Call call{{},
            {{"threads", std::uint64_t{context.threads}},
             {"memory", context.memory},
             {"simd", context.simd},
             {"lanes", std::uint64_t{context.lanes}}},
            // A callback with state of its own must not be copied.
            [&context](double fraction) {
              if (context.progress) context.progress(fraction);
            },
            [&context] { return context.cancelled && context.cancelled(); },
            [&context](const std::string& text, bool is_warning) {
              if (context.notes) context.notes({text, is_warning});
            }};
  options.each_field(
      [&](const auto& member, const Field& field) { put(call.options, field.name, member); });
  return call;
}

}  // namespace betwixt::v2::detail
