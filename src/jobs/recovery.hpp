// Saves the work of the ranks that still answer, once some rank is silent. It uses no collectives.
//
// Every rank tells the root which positions of the work its sums hold. The root chooses teams that
// are whole and hold no position twice, and adds the last checkpoint unless one of them includes
// it. A replicated rank is a team of one. The chosen sums are added along binomial trees, one for
// each slice of the graph, and the root writes them as they come.
#pragma once

#include "engine/runner.hpp"
#include "jobs/saved_sums.hpp"

namespace betwixt {

class Recovery {
 public:
  Recovery(const Runner& runner, Sums& sums, const HeldGraph& held, const Communicator& world);

  /// All that a rank other than the root has to do.
  void contribute();

  /// On the root. `checkpoint` is the path of the last one, or empty. Returns the work that is left
  /// after a new checkpoint, or nothing if that would hold no more than the last.
  std::optional<PendingWork> gather(const std::string& checkpoint);
  /// On the root, after gather() has returned work.
  void write_sums(Hdf5Writer& file);

 private:
  /// What a rank's sums hold.
  struct Holding {
    std::uint64_t team = 0;
    std::uint64_t slice = 0;
    std::uint64_t reals = 0;  ///< how many real sums it has
    bool saw_lost_edge = false;
    std::vector<IndexRange> positions;
    std::size_t rank = 0;
  };
  /// A rank's place in the tree of its slice.
  struct Place {
    std::size_t parent = 0;
    std::vector<std::size_t> children;
  };

  [[nodiscard]] Holding own_holding() const;
  Holding receive_holding(std::size_t rank);
  /// Each is a list of its members, by slice.
  std::vector<std::vector<Holding>> whole_teams();
  void assign_places(const std::vector<std::vector<Holding>>& teams, std::uint64_t reals);
  /// A range of a sum, added up over this rank and those below it in the tree.
  template <class T>
  Buffer<T> subtotal(const Sum<T>& sum, IndexRange range);
  template <class T>
  void write_sum(Hdf5Writer& file, const std::string& dataset, const Sum<T>& sum);

  const Runner& runner_;
  Sums& sums_;
  const Communicator& world_;
  FailureDetector& messages_;
  std::uint64_t team_;
  std::uint64_t slice_;
  std::uint64_t slices_;
  Place place_;
  /// On the root.
  std::vector<std::size_t> tops_;      ///< the rank at the top of each slice's tree
  std::optional<Hdf5Reader> earlier_;  ///< the last checkpoint, if its sums are to be added
};

}  // namespace betwixt
