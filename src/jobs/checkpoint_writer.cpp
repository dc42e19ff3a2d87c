#include "jobs/checkpoint_writer.hpp"

#include "jobs/output.hpp"
#include "jobs/saved_plan.hpp"
#include "jobs/table_files.hpp"
#include "support/quantities.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {
namespace {

/// A slow disk's.
constexpr double bytes_in_a_second = 1e8;
/// What is written in a moment.
constexpr std::uint64_t little = 4 * mebibyte;
/// With fewer labels and edges than this, a checkpoint has them itself, and can be read anywhere.
constexpr std::uint64_t many_rows = 1U << 15U;

}  // namespace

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

bool CheckpointWriter::save_checkpoint(const RunState& now, bool hurry) {
  const Stopwatch watch;
  const Communicator& world = context_.world;
  const Measure& measure = computation_.measure();
  const bool could_estimate = measure.estimable && now.amount_done > 0;
  const bool large = problem_.held.team.sum(measure.sums.bytes()) > little;
  bool estimates = could_estimate && !(hurry && large);
  bool linked = false;
  // Unless there is no time, the plan comes first, so that no kill leaves sums without it.
  if (!hurry || !computation_.work().query || context_.replicas.bytes <= little)
    world.on_root([&] { save_plan(); });
  // The sums matter more than the estimate, and may fit where its rows do not.
  if (estimates) estimates = attempt("estimate", [&] { linked = save_rows(); });
  const auto fill = [&](Hdf5Writer& file) {
    write_state(file, now);
    if (estimates) return write_estimate(file, now, linked);
    Attributes why;
    why.set("estimate_left_out", true);
    if (could_estimate) file.attributes("/progress", why);
  };
  if (!attempt("checkpoint", [&] { checkpoints_.save(fill); })) return false;
  longest_ = std::max(longest_, watch.seconds());
  spent_ += watch.seconds();
  return true;
}

void CheckpointWriter::write_state(Hdf5Writer& file, const RunState& now) const {
  write_record(file, record_);
  file.attributes("/run", record_.run);
  now.write(file);
  write_sums(file, computation_.measure().sums);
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
