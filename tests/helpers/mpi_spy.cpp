// Preloaded into the program, it notes what passes through MPI's profiling interface, and passes it
// on. At the end each rank writes spy.RANK.json.
#include <mpi.h>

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

void note(const char* call, MPI_Comm ranks = MPI_COMM_NULL, int receiver = 0) {
  const std::scoped_lock lock(tally().mutex);
  tally().threads.insert(std::this_thread::get_id());
  ++tally().calls[call];
  if (ranks != MPI_COMM_NULL)
    ++tally().messages[call + (" to " + std::to_string(in_world(ranks, receiver)))];
}

}  // namespace

// The names are MPI's, and its headers differ on those of the parameters.
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility push(default)
extern "C" {

int MPI_Send(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks) {
  note("send", ranks, to);
  return PMPI_Send(data, count, type, to, tag, ranks);
}

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  note("isend", ranks, to);
  return PMPI_Isend(data, count, type, to, tag, ranks, request);
}

int MPI_Iprobe(int from, int tag, MPI_Comm ranks, int* found, MPI_Status* status) {
  note("iprobe");
  return PMPI_Iprobe(from, tag, ranks, found, status);
}

int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm ranks) {
  note("allreduce");
  return PMPI_Allreduce(in, out, count, type, operation, ranks);
}

int MPI_Alltoall(const void* in, int count, MPI_Datatype type, void* out, int out_count,
                 MPI_Datatype out_type, MPI_Comm ranks) {
  note("alltoall");
  return PMPI_Alltoall(in, count, type, out, out_count, out_type, ranks);
}

int MPI_Finalize() {
  note("finalize");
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
