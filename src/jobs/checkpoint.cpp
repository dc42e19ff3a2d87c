#include "jobs/checkpoint.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "io/text/bytes.hpp"
#include "jobs/output.hpp"
#include "jobs/saved_plan.hpp"
#include "jobs/table_files.hpp"
#include "support/quantities.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

/// HDF5 fails in the same way on a file that is damaged and on one that the system will not give
/// it.
void check_readable(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(mebibyte);
  while (file.read(block.data(), static_cast<std::streamsize>(block.size()))) {
  }
  if (file.eof() && !file.bad()) return;
  fail("cannot read {}: {}. It is kept as it is; run again once it can be read", printable(path),
       system_message());
}

/// Collective over `ranks`. What is wrong with a file that `read` refuses twice, though all its
/// bytes can be had.
std::string damage_in(const std::string& path, const Communicator& ranks,
                      const std::function<void()>& read) {
  for (int attempt = 1;; ++attempt) {
    std::string fault = fault_of(read);
    if (fault.empty()) return fault;
    ranks.on_root([&] { check_readable(path); });
    if (attempt == 2) return fault;
  }
}

/// Returns what is wrong with a damaged checkpoint. One that is sound and does not fit is refused.
std::string inspect(const std::string& path, const Record& record, Shard shard) {
  std::optional<Hdf5Reader> file;
  std::string fault = damage_in(path, {}, [&] { file.emplace(path, true); });
  if (!file) return fault;
  file->check_version();
  file->expect({checkpoint_format}, "a checkpoint");
  std::vector<std::string> different;
  fault = damage_in(path, {}, [&] {
    const Hdf5Reader again(path);
    RunState::read(again);
    different = differences_from(again, record, shard);
  });
  if (!different.empty()) {
    refuse(
        "{} is the checkpoint of another run: {}. Choose another name with -o, or discard it with "
        "--force",
        printable(path), join(different, "; "));
  }
  return fault;
}

void set_to_zero(Sums& sums) {
  sums.each([](auto& sum) { std::fill(sum.values.begin(), sum.values.end(), 0); });
}

void mark_estimate_left_out(Hdf5Writer& file) {
  Attributes why;
  why.set("estimate_left_out", true);
  file.attributes("/progress", why);
}

/// A slow disk's.
constexpr double bytes_in_a_second = 1e8;
/// What is written in a moment.
constexpr std::uint64_t little = 4 * mebibyte;
/// With fewer labels and edges than this, a checkpoint has them itself, and can be read anywhere.
constexpr std::uint64_t many_rows = 1U << 15U;

}  // namespace

Checkpoints::Checkpoints(const HeldGraph& held, const Context& context, const std::string& output)
    : held_(held),
      world_(context.world),
      notes_(context.notes),
      output_(output),
      path_(output + ".ckpt"),
      previous_(path_ + ".prev") {}

std::vector<std::string> Checkpoints::files_of(const std::string& output) {
  std::vector<std::string> paths;
  for (const char* const ending : {".ckpt", ".ckpt.prev", ".ckpt.plan", ".ckpt.rows",
                                   ".ckpt.damaged", ".ckpt.prev.damaged", ".replaced", ""})
    paths.push_back(output + ending);
  return paths;
}

bool Checkpoints::is_of(const std::string& path, const Record& record) const {
  bool ours = false;
  world_.on_root([&] {
    fault_of([&] {
      const Record stored = read_record(Hdf5Reader(path));
      ours = record.differences_from(stored).empty() &&
             stored.run.text("layout") == record.run.text("layout");
    });
  });
  return world_.any(ours);
}

std::string Checkpoints::newest(const Record& record, Shard shard) const {
  std::string found;
  world_.on_root([&] {
    for (const std::string& path : {path_, previous_}) {
      // Damage is left for resume() to report.
      if (found.empty() && fs::exists(path) && inspect(path, record, shard).empty()) found = path;
    }
  });
  world_.broadcast(found);
  return found;
}

std::optional<RunState> Checkpoints::resume(const Record& record, Shard shard, const Plan& plan,
                                            Sums& sums, bool read_only) const {
  for (const std::string& path : {path_, previous_}) {
    bool exists = false;
    RunState run_state;
    std::string fault;
    world_.on_root([&] {
      exists = fs::exists(path);
      if (exists) fault = inspect(path, record, shard);
      if (!exists || !fault.empty()) return;
      const Hdf5Reader file(path);
      check_scheme(file, plan);
      run_state = RunState::read(file);
      if (!run_state.left.empty() && run_state.left.back().end > run_state.total * plan.units.size)
        fault = printable(path) + " has more work left than there is";
    });
    if (!world_.any(exists)) continue;
    world_.broadcast(fault);
    if (fault.empty()) {
      fault = damage_in(path, world_, [&, first = true]() mutable {
        if (!std::exchange(first, false)) set_to_zero(sums);
        add_sums(world_, held_, path, sums);
      });
    }
    if (fault.empty()) {
      run_state.broadcast(world_);
      return run_state;
    }
    set_to_zero(sums);
    world_.on_root([&] {
      notes_.warn("{}; the checkpoint is damaged, so {}", fault,
                  path == path_ && fs::exists(previous_) ? "the previous one is used"
                                                         : "the run starts afresh");
      if (!read_only) fs::rename(path, path + ".damaged");
    });
  }
  return std::nullopt;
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

void Checkpoints::set_outputs_aside(const std::string& exported) const {
  std::error_code absent;
  for (const std::string& path : {output_, exported}) {
    if (world_.root() && path != "-" && is_plain_file(path) && !path.starts_with("/dev/"))
      fs::rename(path, path + ".replaced", absent);
  }
}

Owner Checkpoints::owner(const Record& record, Shard shard) const {
  Owner found = Owner::unknown;
  world_.on_root([&] {
    for (const std::string& path : {previous_, path_}) {
      fault_of([&] {
        const bool same = differences_from(Hdf5Reader(path), record, shard).empty();
        found = same ? Owner::this_run : Owner::other_run;
      });
    }
  });
  world_.broadcast(found);
  return found;
}

void Checkpoints::discard() const {
  world_.on_root([&] {
    std::error_code ignored;
    if (fs::exists(path_, ignored) && fs::exists(output_, ignored))
      fs::remove(output_ + ".replaced", ignored);
    // The checkpoint goes last, since it is what tells a later run that there is tidying to do.
    for (const std::string& path : {plan_path(), rows_path(), previous_, path_}) {
      fs::remove(path, ignored);
      fs::remove(path + ".damaged", ignored);
    }
  });
}

CheckpointWriter::CheckpointWriter(const Checkpoints& checkpoints, const Problem& problem,
                                   const Computation& computation, const Record& record,
                                   const Context& context, bool plan_saved)
    : checkpoints_(checkpoints),
      problem_(problem),
      computation_(computation),
      record_(record),
      context_(context),
      plan_saved_(plan_saved) {}

double CheckpointWriter::seconds_for_one() const {
  const double bytes = static_cast<double>(computation_.measure().sums.bytes()) *
                       static_cast<double>(problem_.held.team.size());
  return std::max(longest_, bytes / bytes_in_a_second);
}

bool CheckpointWriter::attempt(std::string_view what, const std::function<void()>& write) const {
  try {
    write();
    return true;
  } catch (const RankLocalError&) {
    throw;
  } catch (const Error& error) {
    if (error.status() != Status::failure) throw;
    context_.notes.warn("no {} was written: {}", what, error.what());
    return false;
  }
}

void CheckpointWriter::save_plan_in_time(double seconds) {
  if (plan_tried_ || !context_.world.root() || !computation_.work().query) return;
  const double writing = static_cast<double>(context_.replicas.bytes) / bytes_in_a_second;
  if (seconds >= std::max(2.0, 15 * writing)) save_plan();
}

void CheckpointWriter::save_plan() {
  plan_tried_ = true;
  plan_saved_ = plan_saved_ || attempt("plan", [&] {
                  write_plan_file(checkpoints_.plan_path(), record_, computation_.plan());
                });
}

bool CheckpointWriter::save_rows() {
  const HeldGraph& held = problem_.held;
  const bool edges = computation_.measure().scores_edges;
  if (held.nodes() + (edges ? held.edges() : 0) < many_rows) return false;
  const std::string path = checkpoints_.rows_path();
  if (checkpoints_.is_of(path, record_)) return true;
  const auto fill = [&](Hdf5Writer& file) {
    write_record(file, record_);
    file.attributes("/run", record_.run);
    write_rows(file, problem_.labels, edges ? &held.graph : nullptr, held.first_node());
  };
  write_together(held, context_.world, path, rows_format, fill,
                 [](PendingFile& pending) { pending.commit(true); });
  return true;
}

bool CheckpointWriter::has_time_for_plan(bool hurry) const {
  return !hurry || !computation_.work().query || context_.replicas.bytes <= little;
}

bool CheckpointWriter::save_checkpoint(const RunState& now, bool hurry) {
  const Stopwatch watch;
  const Communicator& world = context_.world;
  const Measure& measure = computation_.measure();
  const bool could_estimate = measure.estimable && now.amount_done > 0;
  const bool large = problem_.held.team.sum(measure.sums.bytes()) > little;
  bool estimates = could_estimate && !(hurry && large);
  bool linked = false;
  // Unless there is no time, the plan comes first, so that no kill leaves sums without it.
  if (has_time_for_plan(hurry)) world.on_root([&] { save_plan(); });
  // The sums matter more than the estimate, and may fit where its rows do not.
  if (estimates) estimates = attempt("estimate", [&] { linked = save_rows(); });
  const auto fill = [&](Hdf5Writer& file) {
    write_state(file, now);
    write_sums(file, computation_.measure().sums);
    if (estimates) return write_estimate(file, now, linked);
    if (could_estimate) mark_estimate_left_out(file);
  };
  if (!attempt("checkpoint", [&] { checkpoints_.save(fill); })) return false;
  longest_ = std::max(longest_, watch.seconds());
  spent_ += watch.seconds();
  return true;
}

void CheckpointWriter::save_recovered(const Checkpoints& alone, const RunState& now,
                                      Recovery& recovery, bool hurry) {
  if (has_time_for_plan(hurry)) save_plan();
  // The rank may have fallen silent while a checkpoint was being written, which is still open.
  unlink(PendingFile(alone.path()).temporary().c_str());
  alone.save([&](Hdf5Writer& file) {
    write_state(file, now);
    recovery.write_sums(file);
    if (computation_.measure().estimable) mark_estimate_left_out(file);
  });
}

void CheckpointWriter::write_state(Hdf5Writer& file, const RunState& now) const {
  write_record(file, record_);
  file.attributes("/run", record_.run);
  now.write(file);
}

void CheckpointWriter::write_estimate(Hdf5Writer& file, const RunState& now, bool linked) const {
  const HeldGraph& held = problem_.held;
  Scores estimate = computation_.measure().scores(now.amount_done / static_cast<double>(now.units));
  estimate.node_shells.clear();
  estimate.edge_shells.clear();
  if (!linked) return write_scores(file, estimate, problem_.labels, held.graph, held.first_node());
  link_rows(file, problem_.labels, !estimate.edges.empty(), checkpoints_.rows_path());
  write_values(file, estimate);
}

void CheckpointWriter::write_part(const RunState& now, const std::string& path,
                                  bool replace) const {
  const HeldGraph& held = problem_.held;
  const auto fill = [&](Hdf5Writer& file) {
    write_state(file, now);
    write_sums(file, computation_.measure().sums);
    if (now.shard.index != 0) return;
    file.labels(problem_.labels);
    write_adjacency(file, held.graph, held.first_arc(), held.team.rank() + 1 == held.team.size());
    store_tables(file, computation_.definition().fields, computation_.parameters());
    write_plan(file, computation_.plan());
  };
  write_together(held, context_.world, path, part_format, fill,
                 [&](PendingFile& pending) { pending.commit(replace); });
}

}  // namespace betwixt
