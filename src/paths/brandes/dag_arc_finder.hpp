// Recomputes the DAG arcs of a breadth-first search from its visits, one level at a time:
//
//     lanes(v→w) = visit_d(v) & visit_d+1(w)
//
// The arcs then need not be stored, so a sweep's memory grows with the nodes and not the edges.
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

class DagArcFinder {
 public:
  /// The `marks`, one for each node, are zero before and after each level.
  DagArcFinder(const SearchScope& scope, std::span<Lanes> marks);

  /// Starts on the DAG arcs that leave `level` in any of `lanes`. The DAG must not be compact.
  void start(const Dag& dag, std::size_t level, Lanes lanes);
  /// Appends the next few thousand arcs to `list`, or returns false if the level is done. Unless
  /// `leading` is null, each arc's lanes are also added to leading[tail].
  bool append_more(DagArcList& list, Lanes* leading = nullptr);

  /// The next few thousand arcs, ready for a pass (see DagArcList::credit() and pad()), or null if
  /// the level is done. Each call overwrites the previous list.
  const DagArcList* next();

 private:
  /// A visit whose node's arcs are still to be scanned.
  struct Scan {
    Lanes lanes;
    Arc begin;
    Node degree;
    Node node;
  };

  [[nodiscard]] Arc arcs_of(std::span<const Visit> visits) const;
  void mark(Lanes lanes);
  /// Moves the next visits from left_ to scans_, and returns how many arcs they have.
  Arc take_scans();
  template <class Mark>
  std::size_t scan(const Mark* marks, DagArcList& list, std::size_t count, Lanes* leading) const;
  template <bool WithArcs, bool FetchAhead, class Mark>
  std::size_t scan(const Mark* marks, DagArcList& list, std::size_t count, Lanes* leading) const;

  Graph graph_;
  bool edges_;
  std::span<const Arc> credited_arcs_;
  std::span<Lanes> marks_;
  /// Marks for up to 8 lanes fit in a byte, so far more of them stay in the cache.
  Buffer<std::uint8_t> narrow_marks_;
  Buffer<Scan> scans_;
  DagArcList found_;

  Lanes lanes_ = 0;
  unsigned first_lane_ = 0;
  bool narrow_ = false;
  bool from_heads_ = false;
  std::span<const Visit> marked_;
  std::span<const Visit> left_;
};

}  // namespace betwixt
