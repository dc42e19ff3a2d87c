#include "jobs/checkpoint.hpp"

#include <filesystem>

#include "jobs/shared_output.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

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

/// Runs `work` on all ranks and returns the message of its error, or nothing.
template <class Work>
std::string fault_of(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    if (error.status() != Status::refused) throw;
    return error.what();
  }
  return "";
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
  if (stored.scheme == plan.scheme && stored.units == plan.units) return;
  refuse(
      "{} divides the work into other units ({}) than this run does ({}). Use the --layout and the "
      "betwixt version that made it, or start afresh with --force",
      printable(file.path()), printable(stored.scheme), plan.scheme);
}

void write_sums(Hdf5Writer& file, Sums& sums) {
  each_stored(sums, [&]<class T>(const std::string& dataset, const Sum<T>& sum) {
    if (sum.shape.spread == Spread::sliced) {
      file.column(dataset, sum.counted());
    } else {
      file.whole_column(dataset, sum.counted());
    }
  });
}

void add_sums(const Setting& setting, const std::string& path, Sums& sums) {
  const World& world = setting.world;
  std::optional<Hdf5Reader> file;
  std::size_t reals = 0;
  world.together([&] {
    reals = file.emplace(path).children("/sums/real").size();
    if (reals != sums.reals.size() && sums.period == 0) file->damaged("/sums");
    sums.grow_reals(reals);
  });
  std::size_t index = 0;
  each_stored(sums, [&]<class T>(const std::string& dataset, Sum<T>& sum) {
    if (std::is_same_v<T, double> && index++ >= reals) return;
    std::uint64_t first = 0;
    std::uint64_t total = sum.shape.count;
    if (sum.shape.spread == Spread::sliced) {
      std::vector<std::uint64_t> counts(world.size());
      counts[world.rank()] = sum.shape.count;
      world.add_up<std::uint64_t>(counts);
      total = 0;
      for (std::size_t rank = 0; rank < world.size(); total += counts[rank++]) {
        if (rank == world.rank()) first = total;
      }
    }
    world.together([&] {
      if (sum.shape.spread == Spread::added && !world.root()) return;
      if (file->size(dataset) != total) file->damaged(dataset);
      add_stored(*file, dataset, first, sum.counted());
    });
  });
}

Checkpoints::Checkpoints(const Setting& setting, const std::string& output)
    : setting_(setting), output_(output), path_(output + ".ckpt"), previous_(path_ + ".prev") {}

std::optional<std::string> Checkpoints::scheme() const {
  std::string found;
  setting_.world.on_root([&] {
    for (const std::string& path : {path_, previous_}) {
      // Faults are left for resume() to report.
      if (found.empty() && fs::exists(path))
        fault_of([&] { found = Standing::read(Hdf5Reader(path, true)).scheme; });
    }
  });
  setting_.world.broadcast(found);
  return found.empty() ? std::nullopt : std::optional(found);
}

std::optional<Standing> Checkpoints::resume(const Record& record, Shard shard, Measure& measure,
                                            bool read_only) const {
  const World& world = setting_.world;
  for (const std::string& path : {path_, previous_}) {
    if (!world.any(world.root() && fs::exists(path))) continue;
    std::optional<Hdf5Reader> file;
    Standing standing;
    std::vector<std::string> different;
    std::string fault;
    // A file that is sound and does not fit is refused. One that is damaged is passed over.
    world.together([&] {
      fault = fault_of([&] { file.emplace(path, true); });
      if (!fault.empty()) return;
      file->check_version();
      file->expect({checkpoint_format}, "a checkpoint");
      fault = fault_of([&] {
        standing = Standing::read(*file);
        different = differences_from(*file, record, shard);
      });
      if (!fault.empty()) return;
      if (!different.empty()) {
        refuse(
            "{} is the checkpoint of another run: {}. Choose another name with -o, or discard it "
            "with --force",
            printable(path), join(different, "; "));
      }
      check_scheme(*file, measure.plan);
    });
    if (world.any(!fault.empty()) && world.root() && fault.empty()) {
      fault = "another rank cannot read " + printable(path);
    }
    world.broadcast(fault);
    if (fault.empty()) fault = fault_of([&] { add_sums(setting_, path, measure.sums); });
    if (fault.empty()) return standing;

    measure.sums.each([](auto& sum) { std::fill(sum.values.begin(), sum.values.end(), 0); });
    setting_.notes.warn("{}; the checkpoint is damaged, so {}", fault,
                        path == path_ && fs::exists(previous_) ? "the previous one is used"
                                                               : "the run starts afresh");
    if (!read_only) world.on_root([&] { fs::rename(path, path + ".damaged"); });
  }
  return std::nullopt;
}

void Checkpoints::save(const std::function<void(Hdf5Writer&)>& fill) const {
  write_together(setting_, path_, checkpoint_format, fill, [&](PendingFile& pending) {
    pending.sync();
    // A link keeps the old checkpoint under its name until the new one replaces it.
    std::error_code error;
    if (fs::exists(path_, error)) {
      fs::remove(previous_, error);
      fs::create_hard_link(path_, previous_, error);
      if (error) fs::rename(path_, previous_, error);
    }
    pending.commit(true);
  });
}

void Checkpoints::set_output_aside() const {
  std::error_code absent;
  if (setting_.world.root()) fs::rename(output_, output_ + ".replaced", absent);
}

void Checkpoints::discard_if_of(const Record& record, Shard shard) const {
  bool ours = false;
  setting_.world.on_root([&] {
    fault_of([&] { ours = differences_from(Hdf5Reader(path_), record, shard).empty(); });
  });
  if (setting_.world.any(ours)) discard();
}

void Checkpoints::discard() const {
  setting_.world.on_root([&] {
    std::error_code ignored;
    if (fs::exists(path_, ignored) && fs::exists(output_, ignored))
      fs::remove(output_ + ".replaced", ignored);
    for (const std::string& path : {previous_, path_}) {
      fs::remove(path, ignored);
      fs::remove(path + ".damaged", ignored);
    }
  });
}

}  // namespace betwixt
