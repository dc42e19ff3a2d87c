#include "jobs/shared_output.hpp"

#include <optional>

namespace betwixt {

void write_together(const HeldGraph& held, const Communicator& world, const std::string& path,
                    std::string_view format, const std::function<void(Hdf5Writer&)>& fill,
                    const std::function<void(PendingFile&)>& publish) {
  const Communicator& team = held.team;
  const Slices slices{
      .writes = team.root(),
      .sum = [&](std::uint64_t value) { return team.sum(value); },
      .max = [&](std::uint64_t value) { return team.max(value); },
      .collect = [&](Slices::Bytes items, std::size_t item_size,
                     const Slices::Sink& sink) { team.stream_to_root(items, item_size, sink); }};
  std::optional<PendingFile> pending;
  std::optional<Hdf5Writer> file;
  const auto write = [&] {
    file.emplace(team.root() ? pending.emplace(path).temporary() : "", path, format, slices);
    fill(*file);
  };
  world.together([&] {
    if (!held.peers.root()) return;
    try {
      write();
    } catch (const Error&) {
      throw;
    } catch (const std::exception&) {
      // Unlike a refusal of the scores, this has not come to the rest of the team.
      if (team.size() > 1) throw RankLocalError(current_error());
      throw;
    }
  });
  world.on_root([&] {
    file->close();
    publish(*pending);
  });
}

}  // namespace betwixt
