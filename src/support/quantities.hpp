// Sizes and times as people write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace betwixt {

constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20U;

/// Never less than 0.
constexpr std::uint64_t left_of(std::uint64_t bytes, std::uint64_t taken) {
  return bytes > taken ? bytes - taken : 0;
}

/// Bytes from "400M", "1.5G" or "2GiB". Units are powers of 1024, as in Slurm.
std::optional<std::uint64_t> parse_size(std::string_view text);

/// Seconds from "90s", "15m", "2h", "3d", or Slurm's MM, MM:SS, HH:MM:SS and D-HH[:MM[:SS]].
std::optional<double> parse_time(std::string_view text);

std::string show_size(std::uint64_t bytes);
std::string show_time(double seconds);

}  // namespace betwixt
