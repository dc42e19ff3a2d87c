#include "support/quantities.hpp"

#include <fmt/core.h>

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
