// Where the DAG of a batch crosses between this rank's nodes and its ghosts.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "engine/halo.hpp"
#include "paths/brandes/dag.hpp"

namespace betwixt {

/// Path counts flow forward along the DAG arcs, and sums flow backward.
enum class Flow : std::uint8_t { forward, backward };

/// A rank computes only what flows into its own nodes, and sends only what flows on to a ghost.
class HaloArcs {
 public:
  static constexpr std::uint64_t bytes_per_slot = 2 * sizeof(Lanes);

  /// Call it again for each batch.
  void mark(Halo& halo, const Dag& dag);

  /// Bit i is set if DAG arc `begin` + i carries the flow into a node that this rank owns.
  [[nodiscard]] std::uint64_t inward_dag_arcs(Flow flow, std::size_t begin) const {
    const std::uint64_t* const words = side(flow).inward.data() + begin / 64;
    return words[0] >> begin % 64 | words[1] << 1U << (63 - begin % 64);
  }

  /// Collective. Copies the values of a level's visits from the owners' `rows` to their ghosts'. A
  /// slot has `columns` rows, each with the `Width` lanes from `first` on.
  template <std::size_t Width, class Element>
  void send_across(Flow flow, std::size_t level, unsigned first, Element* rows,
                   std::size_t columns) const {
    const std::size_t cells = columns * Width;
    constexpr std::size_t cell_words = sizeof(Element) / sizeof(std::uint64_t);
    constexpr Lanes tile = (Lanes{1} << Width) - 1;
    const Lanes* const outward = side(flow).outward.data();
    const std::span<const Visit> visits = dag_->level(level);
    // List 64 visits at a time without branching, so that their rows can be prefetched.
    std::array<Visit, 64> listed{};
    for (std::size_t at = 0; at < visits.size(); at += listed.size()) {
      std::size_t count = 0;
      for (const Visit visit : visits.subspan(at, std::min(listed.size(), visits.size() - at))) {
        const Lanes lanes = (visit.lanes & outward[visit.slot]) >> first & tile;
        listed[count] = {lanes, visit.slot};
        count += static_cast<std::size_t>(lanes != 0);
      }
      for (const Visit visit : std::span(listed).first(count)) {
        for (std::size_t lane = 0; lane < cells; lane += line_lanes) {
          prefetch(rows + visit.slot * cells + lane);
        }
      }
      for (const Visit visit : std::span(listed).first(count)) {
        halo_->post(dag_->node(visit.slot), 1 + cells * cell_words, [&](std::uint64_t* room) {
          room[0] = visit.lanes;
          std::size_t used = 1;
          each_lane(visit.lanes, [&](unsigned lane) {
            for (std::size_t cell = lane; cell < cells; cell += Width, used += cell_words)
              std::memcpy(room + used, rows + visit.slot * cells + cell, sizeof(Element));
          });
          return used;
        });
      }
    }
    halo_->deliver([&](Node ghost, std::span<const std::uint64_t> received) {
      Element* const row = rows + dag_->slot(ghost) * cells;
      const std::uint64_t* next = &received[1];
      each_lane(received[0], [&](unsigned lane) {
        for (std::size_t cell = lane; cell < cells; cell += Width, next += cell_words)
          std::memcpy(static_cast<void*>(row + cell), next, sizeof(Element));
      });
    });
  }

 private:
  struct Side {
    Buffer<std::uint64_t> inward;  ///< a bit for each DAG arc
    Buffer<Lanes> outward;         ///< for each owned slot, the lanes that flow on to a ghost
  };

  [[nodiscard]] const Side& side(Flow flow) const {
    return flow == Flow::forward ? forward_ : backward_;
  }

  Halo* halo_ = nullptr;
  const Dag* dag_ = nullptr;
  Side forward_;
  Side backward_;
};

}  // namespace betwixt
