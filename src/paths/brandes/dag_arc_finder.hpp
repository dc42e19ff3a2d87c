// Finds the DAG arcs of a breadth-first search from its visits alone, a level at a time:
//
//     DAG arc(v→w) = visit_d(v) & visit_d+1(w)
//
// So they need not be kept, and a sweep's memory can follow the nodes and not the edges.
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

class DagArcFinder {
 public:
  /// The `marks`, one for each node, are zero before and after each level.
  DagArcFinder(const SearchScope& scope, std::span<Lanes> marks);

  /// Starts on the DAG arcs that leave a `level`, in some `lanes`. The DAG's slots are its nodes.
  void start(const Dag& dag, std::size_t level, Lanes lanes);
  /// Appends a few thousand more, or returns false once the level is done. Their lanes are also
  /// added to what `leading` has for their tails, unless it is null.
  bool append_more(DagArcList& list, Lanes* leading = nullptr);

  /// The same for a pass, in place of the last few thousand, or null. They name the arcs that they
  /// credit, and are padded as the passes need it.
  const DagArcList* next();

 private:
  /// A visit whose arcs are to be looked at.
  struct Scan {
    Lanes lanes;
    Arc begin;
    Node degree;
    Node node;
  };

  [[nodiscard]] Arc arcs_of(std::span<const Visit> visits) const;
  void mark(Lanes lanes);
  /// Moves some of the visits that are left to `scans_`, and returns how many arcs they have.
  Arc take_scans();
  template <class Mark>
  std::size_t scan(const Mark* marks, DagArcList& list, std::size_t count, Lanes* leading) const;
  template <bool WithArcs, bool FetchAhead, class Mark>
  std::size_t scan(const Mark* marks, DagArcList& list, std::size_t count, Lanes* leading) const;

  Graph graph_;
  bool edges_;
  std::span<const Arc> credited_arcs_;
  std::span<Lanes> marks_;
  /// For a cache line of lanes, a byte will do, and far more of those stay in the cache.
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
