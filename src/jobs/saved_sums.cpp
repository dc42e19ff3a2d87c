#include "jobs/saved_sums.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

/// Calls visit(dataset, sum) for every sum.
template <class Visitor>
void each_stored(Sums& sums, const Visitor& visit) {
  for (std::size_t i = 0; i < sums.reals.size(); ++i)
    visit(fmt::format("/sums/real/{}", i), sums.reals[i]);
  for (std::size_t i = 0; i < sums.counts.size(); ++i)
    visit(fmt::format("/sums/count/{}", i), sums.counts[i]);
}

template <class T>
void add_stored(const Hdf5Reader& file, const std::string& dataset, std::uint64_t first,
                std::span<T> sum) {
  constexpr std::size_t piece = 1U << 18U;
  for (std::size_t at = 0; at < sum.size(); at += piece) {
    const Buffer<T> values = file.read<T>(dataset, first + at, std::min(piece, sum.size() - at));
    for (std::size_t i = 0; i < values.size(); ++i) sum[at + i] += values[i];
  }
}

}  // namespace

Standing Standing::read(const Hdf5Reader& file) {
  const Attributes stored = file.attributes("/progress");
  Standing standing{{stored.count("shard"), stored.count("shards")},
                    stored.count("done"),
                    stored.count("total"),
                    stored.count("units"),
                    stored.text("scheme"),
                    stored.real("seconds"),
                    stored.real("core_seconds")};
  if (standing.done > standing.total || standing.shard.index >= standing.shard.count)
    file.damaged("/progress");
  return standing;
}

bool Standing::follows(const Plan& plan) const {
  return scheme == plan.scheme && units == plan.units.count();
}

void Standing::write(Hdf5Writer& file) const {
  Attributes stored;
  stored.set("shard", shard.index);
  stored.set("shards", shard.count);
  stored.set("done", done);
  stored.set("total", total);
  stored.set("units", units);
  stored.set("scheme", scheme);
  stored.set("seconds", seconds);
  stored.set("core_seconds", core_seconds);
  file.attributes("/progress", stored);
}

std::vector<std::string> differences_from(const Hdf5Reader& file, const Record& record,
                                          Shard shard) {
  std::vector<std::string> found = record.differences_from(Record::read(file));
  const Shard stored = file.format() == result_format ? Shard() : Standing::read(file).shard;
  if (stored.index != shard.index || stored.count != shard.count) {
    found.push_back(fmt::format("the shard is {}/{} there and {}/{} here", stored.index,
                                stored.count, shard.index, shard.count));
  }
  return found;
}

void check_scheme(const Hdf5Reader& file, const Plan& plan) {
  const Standing stored = Standing::read(file);
  if (stored.follows(plan)) return;
  refuse(
      "{} divides the work into other units ({}) than this run does ({}). Use the --layout and the "
      "--plan that made it, or start afresh with --force",
      printable(file.path()), printable(stored.scheme), plan.scheme);
}

void write_sums(Hdf5Writer& file, Sums& sums) {
  Attributes about;
  about.set("caution", sums.caution);
  file.attributes("/sums", about);
  each_stored(sums, [&]<class T>(const std::string& dataset, const Sum<T>& sum) {
    if (sum.shape.sliced) {
      file.column(dataset, sum.counted());
    } else {
      file.whole_column(dataset, sum.counted());
    }
  });
}

void add_sums(const Communicator& world, const std::string& path, Sums& sums) {
  std::optional<Hdf5Reader> file;
  std::size_t reals = 0;
  world.together([&] {
    reals = file.emplace(path).children("/sums/real").size();
    if (reals != sums.reals.size() && sums.period == 0) file->damaged("/sums");
    sums.grow_reals(reals);
    sums.caution |= file->attributes("/sums").flag("caution");
  });
  std::size_t index = 0;
  each_stored(sums, [&]<class T>(const std::string& dataset, Sum<T>& sum) {
    if (std::is_same_v<T, double> && index++ >= reals) return;
    std::uint64_t first = 0;
    std::uint64_t total = sum.shape.count;
    if (sum.shape.sliced) {
      std::vector<std::uint64_t> counts(world.size());
      counts[world.rank()] = sum.shape.count;
      world.add_up<std::uint64_t>(counts);
      total = 0;
      for (std::size_t rank = 0; rank < world.size(); total += counts[rank++]) {
        if (rank == world.rank()) first = total;
      }
    }
    world.together([&] {
      if (sum.shape.adds_over_ranks() && !world.root()) return;
      if (file->size(dataset) != total) file->damaged(dataset);
      add_stored(*file, dataset, first, sum.counted());
    });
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
