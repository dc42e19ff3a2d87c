#include "jobs/saved_sums.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

template <class T>
void add_stored(const Communicator& world, const HeldGraph& held,
                const std::optional<Hdf5Reader>& file, const std::string& dataset, Sum<T>& sum) {
  const Communicator holders = sum.shape.sliced ? held.team : Communicator();
  const std::uint64_t first = holders.sum_of_earlier(sum.shape.count);
  IndexRange left{0, holders.sum<std::uint64_t>(sum.shape.count)};
  world.on_root([&] {
    if (file.value().size(dataset) != left.size()) file.value().damaged(dataset);
  });
  const bool added = sum.shape.copies == Copies::added;
  const IndexRange own{first, first + (added && !held.peers.root() ? 0 : sum.shape.count)};
  Buffer<T> values;
  while (!left.empty()) {
    const IndexRange piece = left.take(1U << 18U);
    values.resize(piece.size());
    world.on_root([&] { file.value().read_into<T>(dataset, values, piece.first); });
    if (sum.shape.sliced || !added) world.broadcast_all<T>(values);
    for (std::uint64_t i = std::max(piece.first, own.first); i < std::min(piece.end, own.end); ++i)
      sum.counted()[i - first] += values[i - piece.first];
  }
}

}  // namespace

RunState RunState::read(const Hdf5Reader& file) {
  const Attributes stored = file.attributes("/progress");
  RunState run_state{{stored.count("shard"), stored.count("shards")},
                     stored.count("done"),
                     stored.count("total"),
                     stored.count("units"),
                     stored.text("scheme"),
                     stored.real("seconds"),
                     stored.real("core_seconds")};
  if (run_state.done > run_state.total || run_state.shard.index >= run_state.shard.count)
    file.damaged("/progress");
  run_state.amount_done = stored.real(stored.has("amount_done") ? "amount_done" : "done");
  if (stored.has("fruitless_runs")) run_state.stalled_runs = stored.count("fruitless_runs");
  if (stored.has("seconds_prepare")) run_state.seconds_prepare = stored.real("seconds_prepare");
  if (!file.has("/progress/left")) return run_state;
  const Buffer<std::uint64_t> bounds = file.read<std::uint64_t>("/progress/left");
  if (bounds.size() % 2 != 0 || !std::is_sorted(bounds.begin(), bounds.end()))
    file.damaged("/progress/left");
  for (std::size_t i = 0; i < bounds.size(); i += 2)
    run_state.left.push_back({bounds[i], bounds[i + 1]});
  return run_state;
}

void RunState::broadcast(const Communicator& world) {
  world.broadcast(done);
  world.broadcast(total);
  world.broadcast(left);
  world.broadcast(stalled_runs);
}

void RunState::restore(PendingWork& pending_work) const {
  // A measure in stages may have been at another stage.
  if (total != pending_work.total()) pending_work.restage(0, total);
  left.empty() ? pending_work.skip(done) : pending_work.leave(left);
}

bool RunState::follows(const Plan& plan) const {
  return scheme == plan.scheme && units == plan.units.count();
}

void RunState::write(Hdf5Writer& file) const {
  Attributes stored;
  stored.set("shard", shard.index);
  stored.set("shards", shard.count);
  stored.set("done", done);
  stored.set("total", total);
  stored.set("units", units);
  stored.set("scheme", scheme);
  stored.set("seconds", seconds);
  stored.set("seconds_prepare", seconds_prepare);
  stored.set("core_seconds", core_seconds);
  stored.set("amount_done", amount_done);
  if (stalled_runs > 0) stored.set("fruitless_runs", stalled_runs);
  file.attributes("/progress", stored);
  std::vector<std::uint64_t> bounds;
  for (const IndexRange positions : left)
    bounds.insert(bounds.end(), {positions.first, positions.end});
  if (!left.empty()) file.whole_column<std::uint64_t>("/progress/left", bounds);
}

std::vector<std::string> differences_from(const Hdf5Reader& file, const Record& record,
                                          Shard shard) {
  std::vector<std::string> found = record.differences_from(read_record(file));
  const Shard stored = file.has("/progress") ? RunState::read(file).shard : Shard();
  if (stored.index != shard.index || stored.count != shard.count) {
    found.push_back(fmt::format("the shard is {}/{} there and {}/{} here", stored.index,
                                stored.count, shard.index, shard.count));
  }
  return found;
}

void check_scheme(const Hdf5Reader& file, const Plan& plan) {
  const RunState stored = RunState::read(file);
  if (stored.follows(plan)) return;
  refuse(
      "{} divides the work into other units ({}) than this run does ({}). Use the --layout and the "
      "--plan that made it, or start afresh with --force",
      printable(file.path()), printable(stored.scheme), plan.scheme);
}

void write_caution(Hdf5Writer& file, const Sums& sums) {
  Attributes about;
  about.set("caution", sums.saw_lost_edge);
  file.attributes("/sums", about);
}

void write_sums(Hdf5Writer& file, Sums& sums) {
  write_caution(file, sums);
  each_stored(sums, [&]<class T>(const std::string& dataset, const Sum<T>& sum) {
    if (sum.shape.sliced) {
      file.column(dataset, sum.counted());
    } else {
      file.whole_column(dataset, sum.counted());
    }
  });
}

void add_sums(const Communicator& world, const HeldGraph& held, const std::string& path,
              Sums& sums) {
  std::optional<Hdf5Reader> file;
  std::size_t reals = 0;
  world.on_root([&] {
    reals = file.emplace(path).children("/sums/real").size();
    const bool complete =
        reals < sums.reals.size() ? sums.reals[reals].shape.optional : reals == sums.reals.size();
    if (!complete && sums.period == 0) file->damaged("/sums");
    sums.saw_lost_edge |= file->attributes("/sums").flag("caution");
  });
  world.broadcast(reals);
  world.broadcast(sums.saw_lost_edge);
  world.together([&] { sums.grow_reals(reals); });
  std::size_t index = 0;
  each_stored(sums, [&]<class T>(const std::string& dataset, Sum<T>& sum) {
    if (!std::is_same_v<T, double> || index++ < reals) add_stored(world, held, file, dataset, sum);
  });
}

std::string fault_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    if (error.status() != Status::refused) throw;
    return error.what();
  }
  return "";
}

}  // namespace betwixt
