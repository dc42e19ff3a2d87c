#include "mpi/heartbeat.hpp"

#include <unistd.h>

#include <algorithm>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/exception.hpp>
#include <climits>
#include <cstring>

#include "mpi/abort.hpp"
#include "support/interruption.hpp"
#include "support/threads.hpp"

namespace betwixt {
namespace {

/// A ping holds Heartbeat::out_. A farewell is the last ping.
enum HeartbeatTag : int { ping_tag = 1, farewell_tag, answer_tag, recovery_tag };

struct Answer {
  double timeout;
  bool recovering;
  bool to_farewell;
  bool ends_job;  ///< because the root has been silent
};

constexpr std::chrono::milliseconds beat_interval(20);
/// A longer gap between two beats means that this process was suspended, and counts only so much.
constexpr double longest_gap = 0.25;
constexpr double seconds_to_warn = 60;
/// The most that a further rank may be silent once the job is ending.
constexpr double short_timeout = 10;

}  // namespace

Heartbeat::Heartbeat(bool is_root, SilenceReport report)
    : is_root_(is_root),
      report_(std::move(report)),
      thread_(start_thread([this] { keep_beating(); })) {}

Heartbeat::~Heartbeat() {
  {
    const std::scoped_lock asleep(sleep_mutex_);
    ending_ = true;
  }
  woken_.notify_one();
  thread_.join();
}

void Heartbeat::start() {
  // The launcher's word on that may be wrong.
  is_root_ = boost::mpi::communicator().rank() == 0;
  BOOST_MPI_CHECK_RESULT(MPI_Comm_dup, (MPI_COMM_WORLD, &ranks_));
  MPI_Comm_set_name(ranks_, "heartbeat");
  const boost::mpi::communicator all;
  using Name = std::array<char, HOST_NAME_MAX + 1>;
  Name own{};
  gethostname(own.data(), HOST_NAME_MAX);
  std::vector<Name> names(static_cast<std::size_t>(all.size()));
  BOOST_MPI_CHECK_RESULT(MPI_Allgather, (own.data(), sizeof own, MPI_CHAR, names.data(), sizeof own,
                                         MPI_CHAR, ranks_));
  for (const Name& name : names) hosts_.emplace_back(name.data());
  peers_.resize(is_root_ ? hosts_.size() : 0);
  // First the rank after the root, then the first on another host, and much later all the others.
  const auto elsewhere =
      std::ranges::find_if(names, [&](const Name& name) { return name != names[0]; });
  turn_ = all.rank() == 1 ? 0 : all.rank() == elsewhere - names.begin() ? 1 : 5;
}

void Heartbeat::finish() {
  {
    const Lock held = lock();
    finishing_ |= is_root_;
    if (is_root_) peers_[0].finished = true;
  }
  wait_until(
      [&] {
        if (!finishing_ || !posted_.empty() || !std::ranges::all_of(peers_, &Peer::finished))
          return false;
        MPI_Comm_free(&ranks_);
        return true;
      },
      {}, true);
}

Heartbeat::Lock Heartbeat::lock(Members members) {
  Lock held(mutex_);
  locks_taken_.store(locks_taken_ + 1, std::memory_order_relaxed);
  // The other thread may never get the lock while this one polls.
  if (since_beat_.seconds() >= (recovering_ || finishing_ ? 1e-3 : 5e-3)) beat();
  const auto is_out = [&](int rank) { return out_[static_cast<std::size_t>(rank)] != 0; };
  if (out_.empty() || std::ranges::none_of(members, is_out)) return held;
  recovering_ = true;
  held.unlock();
  recover();
}

void Heartbeat::wait_until(const std::function<bool()>& done, Members members, bool sleeps) {
  for (const Stopwatch waited;;) {
    if (const Lock held = lock(members); done()) return;
    // Waking costs the core some microseconds, and the root may be preparing on it.
    if (const double seconds = waited.seconds(); sleeps && seconds > 2e-3)
      std::this_thread::sleep_for(
          std::chrono::duration<double>(std::clamp(seconds / 100, 1e-4, 2e-3)));
  }
}

void Heartbeat::set_timeout(std::function<double()> timeout) {
  const std::scoped_lock held(mutex_);
  timeout_ = std::move(timeout);
  last_timeout_ = timeout_();
}

void Heartbeat::set_recovery(std::function<std::string()> recover) {
  const std::scoped_lock held(mutex_);
  recover_ = std::move(recover);
}

void Heartbeat::keep_beating() {
  // MPI starts, ends and makes communicators only in calls that block.
  double blocked = 0;
  std::unique_lock asleep(sleep_mutex_);
  for (std::uint64_t seen = 0; !woken_.wait_for(asleep, beat_interval, [&] { return ending_; });) {
    const Lock held(mutex_, std::try_to_lock);
    if (held) beat();
    const bool moved = std::exchange(seen, locks_taken_) != locks_taken_ || held;
    blocked = moved ? 0 : blocked + std::chrono::duration<double>(beat_interval).count();
    if (blocked > std::max<double>(last_timeout_, short_timeout) * (is_root_ ? 1 : 1.5))
      end_job({{}, blocked}, "", false);
  }
}

void Heartbeat::beat() {
  clock_ += std::min(std::exchange(since_beat_, Stopwatch()).seconds(), longest_gap);
  if (ranks_ == MPI_COMM_NULL) return;
  last_timeout_ = timeout_();
  is_root_ ? ping_ranks() : answer_root();
  posted_.remove_if([](Posted& posted) {
    int complete = 0;
    return MPI_Test(&posted.request, &complete, MPI_STATUS_IGNORE) != MPI_SUCCESS || complete != 0;
  });
}

void Heartbeat::ping_ranks() {
  for (int rank = MPI_ANY_SOURCE; const auto bytes = take_message(rank, answer_tag, ranks_);
       rank = MPI_ANY_SOURCE) {
    Answer answer{};
    std::memcpy(&answer, bytes->data(), sizeof answer);
    // mpirun wakes a stopped root before it kills it. The root must not blame the others then.
    if (answer.ends_job) abort_job(Status::stopped);
    Peer& peer = peers_[static_cast<std::size_t>(rank)];
    peer.pinged.reset();
    peer.finished = answer.to_farewell;
    peer.timeout = answer.timeout;
    if (answer.recovering) out_[static_cast<std::size_t>(rank)] = 1;
  }
  peers_[0].timeout = std::min<double>(last_timeout_, out_.empty() ? INFINITY : short_timeout);
  const double timeout = std::ranges::min(peers_, {}, &Peer::timeout).timeout;
  look_for_silence(timeout);
  const double period = std::min(timeout / 8, longest_period());
  if (!finishing_ && clock_ - last_ping_ < (out_.empty() ? period : 0.02)) return;
  last_ping_ = clock_;
  if (recovering_) out_[0] = 1;
  for (std::size_t rank = 1; rank < peers_.size(); ++rank) {
    if (peers_[rank].pinged || peers_[rank].finished) continue;
    peers_[rank].pinged = clock_;
    post(std::as_bytes(std::span(out_)), static_cast<int>(rank),
         finishing_ ? farewell_tag : ping_tag, ranks_);
  }
}

Silence Heartbeat::ranks_silent_for(double seconds) const {
  Silence found{{}, seconds, hosts_};
  for (std::size_t rank = 1; rank < peers_.size(); ++rank) {
    const Peer& peer = peers_[rank];
    if (peer.silent || !peer.pinged || clock_ - *peer.pinged < seconds) continue;
    found.ranks.push_back(rank);
    found.seconds = std::max(found.seconds, clock_ - *peer.pinged);
  }
  return found;
}

void Heartbeat::look_for_silence(double timeout) {
  suspects_silence_ = !ranks_silent_for(1).ranks.empty();
  if (timeout > 2 * seconds_to_warn) {
    const bool overdue = !ranks_silent_for(seconds_to_warn).ranks.empty();
    if (overdue && !warned_) report_.warn(ranks_silent_for(0.8 * seconds_to_warn));
    warned_ = overdue;
  }
  bool recovers = static_cast<bool>(recover_);
  if (!ranks_silent_for(timeout).ranks.empty()) {
    // The ranks of one host may have missed their first ping a period apart.
    const Silence found = ranks_silent_for(0.8 * timeout);
    out_.resize(peers_.size());
    found_silence_ = true;
    silence_.seconds = std::max(silence_.seconds, found.seconds);
    for (const std::size_t rank : found.ranks) {
      silence_.ranks.insert(std::ranges::upper_bound(silence_.ranks, rank), rank);
      peers_[rank].silent = true;
      out_[rank] = 1;
      recovers = recovers && !peers_[rank].reported;
    }
  }
  if (found_silence_ && !recovers) end_job(silence_, "");
}

void Heartbeat::answer_root() {
  for (const int tag : {ping_tag, farewell_tag}) {
    int root = 0;
    const auto ping = take_message(root, tag, ranks_);
    if (!ping) continue;
    last_ping_ = clock_;
    out_.resize(ping->size());
    std::ranges::transform(*ping, out_.begin(), std::to_integer<std::uint8_t>);
    found_silence_ = !out_.empty();
    finishing_ = tag == farewell_tag;
    const Answer answer{last_timeout_, recovering_, finishing_, false};
    post(std::as_bytes(std::span(&answer, 1)), root, answer_tag, ranks_);
  }
  // It may be this rank that is cut off. The root must then have the time to save the others' work.
  const double limit = 1.5 * last_timeout_ + 2 * (longest_period() + turn_);
  if (finishing_ || clock_ - last_ping_ <= limit) return;
  const Answer last{.ends_job = true};
  post(std::as_bytes(std::span(&last, 1)), 0, answer_tag, ranks_);
  end_job({{0}, clock_ - last_ping_}, "");
}

void Heartbeat::post(std::span<const std::byte> bytes, int rank, int tag, MPI_Comm ranks) {
  Posted& posted = posted_.emplace_back(Posted{Buffer<std::byte>(bytes)});
  // An error is no reason to end here: a rank that cannot be reached will be found silent.
  MPI_Isend(posted.bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, ranks,
            &posted.request);
}

void Heartbeat::send(std::size_t rank, std::span<const std::byte> bytes) {
  MPI_Request request = MPI_REQUEST_NULL;
  {
    const Lock held = lock();
    // Synchronous, so that messages cannot pile up on the root.
    BOOST_MPI_CHECK_RESULT(MPI_Issend, (bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE,
                                        static_cast<int>(rank), recovery_tag, ranks_, &request));
  }
  wait_until([&] { return is_complete(request); }, {}, true);
}

Buffer<std::byte> Heartbeat::receive(std::size_t rank) {
  // A message that is given up may still arrive, so its buffer is never freed.
  Posted* arrival = nullptr;
  bool arrived = false;
  wait_until(
      [&] {
        if (is_root_ && peers_[rank].silent) return true;
        if (arrival != nullptr) return arrived = is_complete(arrival->request);
        int count = 0;
        MPI_Status status{};
        BOOST_MPI_CHECK_RESULT(MPI_Iprobe,
                               (static_cast<int>(rank), recovery_tag, ranks_, &count, &status));
        if (count == 0) return false;
        MPI_Get_count(&status, MPI_BYTE, &count);
        arrival =
            &arrivals_.emplace_back(Posted{Buffer<std::byte>(static_cast<std::size_t>(count))});
        BOOST_MPI_CHECK_RESULT(
            MPI_Irecv, (arrival->bytes.data(), count, MPI_BYTE, status.MPI_SOURCE, recovery_tag,
                        ranks_, &arrival->request));
        return false;
      },
      {}, true);
  if (!arrived) return {};
  Buffer<std::byte> bytes = std::move(arrival->bytes);
  arrivals_.pop_back();
  const std::scoped_lock held(mutex_);
  if (is_root_) peers_[rank].reported = !peers_[rank].silent;
  return is_root_ && peers_[rank].silent ? Buffer<std::byte>() : std::move(bytes);
}

void Heartbeat::recover() {
  // This thread may be in the middle of a piece of work, which has been cancelled.
  const Interruptible never([] { return false; });
  std::string saved;
  try {
    if (recover_) {
      saved = recover_();
    } else if (!is_root_) {
      send(0, {});
    }
  } catch (const std::exception&) {
    const std::scoped_lock held(mutex_);
    end_job(silence_, fmt::format("No checkpoint could be written: {}", current_error().what()));
  }
  // The root may still need this rank to answer.
  wait_until([&] { return is_root_.load(); }, {}, true);
  const std::scoped_lock held(mutex_);
  end_job(silence_, saved);
}

void Heartbeat::end_job(Silence silence, const std::string& saved, bool in_mpi) {
  if (in_mpi) silence.hosts = hosts_;
  report_.end(silence, saved);
  end_stuck_mpirun();
  if (in_mpi) abort_job(Status::stopped);
  _exit(static_cast<int>(Status::stopped));
}

bool is_complete(MPI_Request& request) {
  int complete = 0;
  BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &complete, MPI_STATUS_IGNORE));
  return complete != 0;
}

std::optional<Buffer<std::byte>> take_message(int& rank, int tag, MPI_Comm ranks) {
  int found = 0;
  MPI_Status status{};
  // The first probe may only bring the message in.
  for (int probe = 0; probe < 2 && found == 0; ++probe)
    BOOST_MPI_CHECK_RESULT(MPI_Iprobe, (rank, tag, ranks, &found, &status));
  if (found == 0) return std::nullopt;
  int count = 0;
  MPI_Get_count(&status, MPI_BYTE, &count);
  rank = status.MPI_SOURCE;
  Buffer<std::byte> bytes(static_cast<std::size_t>(count));
  BOOST_MPI_CHECK_RESULT(MPI_Recv,
                         (bytes.data(), count, MPI_BYTE, rank, tag, ranks, MPI_STATUS_IGNORE));
  return bytes;
}

}  // namespace betwixt
