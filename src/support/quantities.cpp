#include "support/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "support/text.hpp"

namespace betwixt {

std::optional<std::uint64_t> parse_size(std::string_view text) {
  const std::string spelled = lower(trim(text));
  std::string_view rest = spelled;
  if (rest.ends_with('b')) rest.remove_suffix(rest.ends_with("ib") ? 2 : 1);
  double unit = 1;
  const std::size_t power = std::string_view("kmgt").find(rest.empty() ? ' ' : rest.back());
  if (power != std::string_view::npos) {
    unit = std::pow(1024.0, static_cast<double>(power + 1));
    rest.remove_suffix(1);
  }
  const auto number = parse_real(trim(rest));
  if (!number || !(*number * unit >= 1 && *number * unit < 0x1p62)) return std::nullopt;
  return static_cast<std::uint64_t>(*number * unit);
}

std::optional<double> parse_time(std::string_view text) {
  const std::string spelled = lower(trim(text));
  std::string_view rest = spelled;
  constexpr std::array<double, 4> units = {86400, 3600, 60, 1};
  const std::size_t named = std::string_view("dhms").find(rest.empty() ? ' ' : rest.back());
  if (named != std::string_view::npos) {
    const auto number = parse_real(rest.substr(0, rest.size() - 1));
    if (!number || !(*number > 0 && *number < 1e12)) return std::nullopt;
    return *number * units.at(named);
  }
  const bool has_days = rest.find('-') != std::string_view::npos;
  double seconds = 0;
  for (std::size_t unit = has_days                                        ? 0
                          : std::count(rest.begin(), rest.end(), ':') < 2 ? 2
                                                                          : 1;
       ; ++unit) {
    const std::size_t end = rest.find(unit == 0 ? '-' : ':');
    const auto number = parse_count(rest.substr(0, end));
    if (!number || unit == units.size()) return std::nullopt;
    seconds += static_cast<double>(*number) * units.at(unit);
    if (end == std::string_view::npos) return seconds > 0 ? std::optional(seconds) : std::nullopt;
    rest.remove_prefix(end + 1);
  }
}

std::string show_size(std::uint64_t bytes) {
  if (bytes < 1024) return counted(bytes, "byte");
  auto value = static_cast<double>(bytes) / 1024;
  std::string_view units = "KMGTPE";
  for (; value >= 1024; units.remove_prefix(1)) value /= 1024;
  return fmt::format("{:.{}f} {}iB", value, value < 10 ? 1 : 0, units.front());
}

std::string show_time(double seconds) {
  if (seconds < 1) return fmt::format("{:.3f} s", seconds);
  if (seconds < 120) return fmt::format("{:.1f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.1f} min", seconds / 60);
  if (seconds < 172800) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.1f} days", seconds / 86400);
}

}  // namespace betwixt
