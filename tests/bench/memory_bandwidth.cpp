// Prints the gigabytes a second that one core moves when it adds rows of 128 bytes to rows at
// random places, as the sweep does, or with "stream" to the next row in turn.
//   memory_bandwidth MEBIBYTES [stream]
#include <array>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include "support/buffer.hpp"
#include "support/stopwatch.hpp"

int main(int argc, char** argv) try {
  using Row = std::array<double, 16>;
  betwixt::Buffer<Row> rows((std::stoul(argc > 1 ? argv[1] : "256") << 20U) / sizeof(Row), Row{1});
  std::mt19937 random(1);
  std::vector<std::uint32_t> places(1U << 22U);
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i] = static_cast<std::uint32_t>((argc > 2 ? i : random()) % rows.size());
  }
  constexpr int rounds = 8;
  const betwixt::Stopwatch watch;
  for (int round = 0; round < rounds; ++round) {
    for (const std::uint32_t place : places) {
      for (double& cell : rows[place]) cell += 1;
    }
  }
  std::cout << rounds * static_cast<double>(places.size() * sizeof(Row)) / watch.seconds() / 1e9
            << '\n';
  return rows[places[0]][1] > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
