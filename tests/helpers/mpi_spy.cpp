// Preloaded into the program, it notes what passes through MPI's profiling interface, and passes it
// on. At the end each rank writes spy.RANK.json.
#include <mpi.h>

#include <array>
#include <fstream>
#include <map>
#include <mutex>
#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <thread>

namespace {

struct Tally {
  std::mutex mutex;
  std::set<std::thread::id> threads;
  std::map<std::string, long> calls;
  std::map<std::string, long> messages;  ///< by the receiver's rank in the world
};

Tally& tally() {
  static Tally all;
  return all;
}

int in_world(MPI_Comm ranks, int rank) {
  MPI_Group group = MPI_GROUP_NULL;
  MPI_Group world = MPI_GROUP_NULL;
  PMPI_Comm_group(ranks, &group);
  PMPI_Comm_group(MPI_COMM_WORLD, &world);
  int found = 0;
  PMPI_Group_translate_ranks(group, 1, &rank, world, &found);
  PMPI_Group_free(&group);
  PMPI_Group_free(&world);
  return found;
}

bool is_heartbeat(MPI_Comm ranks) {
  std::array<char, MPI_MAX_OBJECT_NAME> name{};
  int length = 0;
  PMPI_Comm_get_name(ranks, name.data(), &length);
  return std::string(name.data()) == "heartbeat";
}

/// The heartbeat goes by the clock, and is left out.
void note(const std::string& call, MPI_Comm ranks, int receiver = MPI_PROC_NULL) {
  if (is_heartbeat(ranks)) return;
  const std::scoped_lock lock(tally().mutex);
  tally().threads.insert(std::this_thread::get_id());
  ++tally().calls[call];
  if (receiver != MPI_PROC_NULL)
    ++tally().messages[call + " to " + std::to_string(in_world(ranks, receiver))];
}

/// Those of src/mpi/group.cpp for an exchange along the edges.
constexpr int last_exchange_tag = 2;

}  // namespace

// The names are MPI's, and its headers differ on those of the parameters.
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility push(default)
extern "C" {

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  note(tag <= last_exchange_tag ? "isend" : "send", ranks, to);
  return PMPI_Isend(data, count, type, to, tag, ranks, request);
}

int MPI_Iprobe(int from, int tag, MPI_Comm ranks, int* found, MPI_Status* status) {
  note("iprobe", ranks);
  return PMPI_Iprobe(from, tag, ranks, found, status);
}

int MPI_Iallreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op operation,
                   MPI_Comm ranks, MPI_Request* request) {
  note("allreduce", ranks);
  return PMPI_Iallreduce(in, out, count, type, operation, ranks, request);
}

int MPI_Ialltoall(const void* in, int count, MPI_Datatype type, void* out, int out_count,
                  MPI_Datatype out_type, MPI_Comm ranks, MPI_Request* request) {
  note("alltoall", ranks);
  return PMPI_Ialltoall(in, count, type, out, out_count, out_type, ranks, request);
}

int MPI_Finalize() {
  note("finalize", MPI_COMM_WORLD);
  int rank = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::ofstream("spy." + std::to_string(rank) + ".json")
      << nlohmann::json{{"threads", tally().threads.size()},
                        {"calls", tally().calls},
                        {"messages", tally().messages}};
  return PMPI_Finalize();
}
}
#pragma GCC visibility pop
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
