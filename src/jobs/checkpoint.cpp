#include "jobs/checkpoint.hpp"

#include <filesystem>

#include "jobs/plan_file.hpp"
#include "jobs/shared_output.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

/// Returns what is wrong with a damaged checkpoint. One that is sound and does not fit is refused.
std::string inspect(const std::string& path, const Record& record, Shard shard,
                    Standing& standing) {
  std::optional<Hdf5Reader> file;
  std::string fault = fault_of([&] { file.emplace(path, true); });
  if (!fault.empty()) return fault;
  file->check_version();
  file->expect({checkpoint_format}, "a checkpoint");
  std::vector<std::string> different;
  fault = fault_of([&] {
    standing = Standing::read(*file);
    different = differences_from(*file, record, shard);
  });
  if (!different.empty()) {
    refuse(
        "{} is the checkpoint of another run: {}. Choose another name with -o, or discard it with "
        "--force",
        printable(path), join(different, "; "));
  }
  return fault;
}

}  // namespace

Checkpoints::Checkpoints(const HeldGraph& held, const Context& context, const std::string& output)
    : held_(held),
      world_(context.world),
      notes_(context.notes),
      output_(output),
      path_(output + ".ckpt"),
      previous_(path_ + ".prev") {}

std::vector<std::string> Checkpoints::files_beside(const std::string& output) {
  std::vector<std::string> paths;
  for (const char* const ending :
       {".ckpt", ".ckpt.prev", ".ckpt.plan", ".ckpt.damaged", ".ckpt.prev.damaged", ".replaced"})
    paths.push_back(output + ending);
  return paths;
}

std::string Checkpoints::newest(const Record& record, Shard shard) const {
  std::string found;
  world_.on_root([&] {
    Standing standing;
    for (const std::string& path : {path_, previous_}) {
      // Damage is left for resume() to report.
      if (found.empty() && fs::exists(path) && inspect(path, record, shard, standing).empty())
        found = path;
    }
  });
  world_.broadcast(found);
  return found;
}

std::optional<Standing> Checkpoints::resume(const Record& record, Shard shard, const Plan& plan,
                                            Sums& sums, bool read_only) const {
  for (const std::string& path : {path_, previous_}) {
    if (!world_.any(world_.root() && fs::exists(path))) continue;
    Standing standing;
    std::string fault;
    world_.together([&] {
      fault = inspect(path, record, shard, standing);
      if (fault.empty()) check_scheme(Hdf5Reader(path), plan);
    });
    if (world_.any(!fault.empty()) && world_.root() && fault.empty()) {
      fault = "another rank cannot read " + printable(path);
    }
    world_.broadcast(fault);
    if (fault.empty()) fault = fault_of([&] { add_sums(world_, path, sums); });
    if (fault.empty()) return standing;

    sums.each([](auto& sum) { std::fill(sum.values.begin(), sum.values.end(), 0); });
    notes_.warn("{}; the checkpoint is damaged, so {}", fault,
                path == path_ && fs::exists(previous_) ? "the previous one is used"
                                                       : "the run starts afresh");
    if (!read_only) world_.on_root([&] { fs::rename(path, path + ".damaged"); });
  }
  return std::nullopt;
}

void Checkpoints::save_plan(const Record& record, const Plan& plan) const {
  world_.on_root([&] {
    PendingFile pending(plan_path());
    Hdf5Writer file(pending.temporary(), plan_path(), plan_format);
    record.write(file);
    file.attributes("/run", record.run);
    write_plan(file, plan);
    file.close();
    pending.commit(true);
  });
}

void Checkpoints::save(const std::function<void(Hdf5Writer&)>& fill) const {
  write_together(held_, world_, path_, checkpoint_format, fill, [&](PendingFile& pending) {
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
  if (world_.root()) fs::rename(output_, output_ + ".replaced", absent);
}

void Checkpoints::discard_if_of(const Record& record, Shard shard) const {
  bool ours = false;
  world_.on_root([&] {
    fault_of([&] { ours = differences_from(Hdf5Reader(path_), record, shard).empty(); });
  });
  if (world_.any(ours)) discard();
}

void Checkpoints::discard() const {
  world_.on_root([&] {
    std::error_code ignored;
    if (fs::exists(path_, ignored) && fs::exists(output_, ignored))
      fs::remove(output_ + ".replaced", ignored);
    // The checkpoint goes last, since it is what tells a later run that there is tidying to do.
    for (const std::string& path : {plan_path(), previous_, path_}) {
      fs::remove(path, ignored);
      fs::remove(path + ".damaged", ignored);
    }
  });
}

}  // namespace betwixt
