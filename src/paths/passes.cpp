#include "paths/passes.hpp"

#include <cstring>

#include "support/extended.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "paths/passes.cpp"
#include <hwy/foreach_target.h>

#include "paths/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {
namespace {

/// The operations of Vectors on Extended numbers, one at a time.
struct ExtendedCells {
  using Cell = Extended;
  using Vector = Extended;
  static constexpr std::size_t size = 1;

  static bool mask(Lanes lanes, std::size_t index) { return (lanes >> index & 1U) != 0; }
  static Vector all(double value) { return Extended(value); }
  static Vector load(const Cell* row, std::size_t index) { return row[index]; }
  static void store(Vector value, Cell* row, std::size_t index) { row[index] = value; }
  static Vector keep(bool mask, Vector value) { return mask ? value : Extended(); }
  static Vector pick(bool mask, Vector inside, Vector outside) { return mask ? inside : outside; }
  /// Only used to watch for overflow, which cannot happen here.
  static Vector max(Vector a, Vector /*b*/) { return a; }
  static double total(Vector value) { return static_cast<double>(value); }
  static Vector load_real(const double* row, std::size_t index) { return Extended(row[index]); }
  static void store_real(bool mask, Vector value, double* row, std::size_t index) {
    if (mask) row[index] = total(value);
  }
};

template <class Ops, std::size_t Width>
class Kernel {
 public:
  explicit Kernel(const Batch& batch)
      : batch_(batch),
        dag_(*batch.dag),
        paths_(reinterpret_cast<Cell*>(batch.paths)),
        sums_(reinterpret_cast<Cell*>(batch.sums)),
        link_slots_(dag_.link_slots.data()),
        link_lanes_(dag_.link_lanes.data()) {}

  bool forward() {
    for (std::size_t i = 0; i < dag_.reached.size(); ++i) {
      Cell* const row = paths_ + (dag_.compact ? i : dag_.reached[i]) * Width;
      for (std::size_t j = 0; j < parts; ++j) Ops::store(Ops::all(0), row, j);
    }
    for (const Visit& visit : dag_.level(0)) {
      for (std::size_t j = 0; j < parts; ++j) {
        Ops::store(Ops::keep(Ops::mask(visit.lanes, j), Ops::all(1)), paths_ + visit.slot * Width, j);
      }
    }
    // With weights a level depends on itself, and a ghost is visited a level after its owner.
    const bool weighted = !dag_.distances.empty();
    Vector largest = Ops::all(0);
    for (std::size_t level = 0; level < dag_.level_count(); ++level) {
      if (!weighted) share(level, batch_.paths);
      largest = Ops::max(largest, push(level));
      if (weighted) share(level, batch_.paths);
    }
    // The margin leaves room for the sums over targets and sources.
    return Ops::total(largest) < 0x1p900;
  }

  bool backward(const Pass& pass) {
    const std::size_t top = pass.only_depth != 0 ? pass.only_depth : dag_.level_count() - 1;
    double credited = 0;
    for (std::size_t level = top + 1; level-- > 0;) {
      const bool seeded = level != 0 && (pass.only_depth == 0 || level == top);
      if (level == pass.only_depth && level != 0) {
        credited += pull<Links::ignored>(pass, level, seeded);
      } else if (pass.arcs != nullptr) {
        credited += pull<Links::scored>(pass, level, seeded);
      } else {
        credited += pull<Links::followed>(pass, level, seeded);
      }
      if (level != 0) share(level, batch_.sums);
    }
    return credited < no_cutoff;
  }

 private:
  using Cell = typename Ops::Cell;
  using Vector = typename Ops::Vector;
  static constexpr std::size_t parts = Width / Ops::size;
  using Row = std::array<Vector, parts>;
  enum class Links { ignored, followed, scored };

  void share(std::size_t level, double* rows) const {
    if (batch_.halo == nullptr) return;
    share_rows(*batch_.halo, dag_, dag_.level(level), rows, batch_.width, batch_.extended ? 2 : 1);
  }

  /// A source is one node, even if it has twins.
  [[nodiscard]] HWY_INLINE double copies(Node v, std::size_t level) const {
    return batch_.copies == nullptr || level == 0 ? 1 : batch_.copies[v];
  }

  /// Adds each visit's path counts to its successors'. Returns the largest counts.
  Vector push(std::size_t level) {
    Cell* const paths = paths_;
    const Slot* const slots = link_slots_;
    const Lanes* const link_lanes = link_lanes_;
    Vector largest = Ops::all(0);
    std::size_t link = dag_.levels[level].first_link;
    for (const Visit& visit : dag_.level(level)) {
      if (visit.links == 0) continue;
      const Vector factor = Ops::all(copies(dag_.node(visit.slot), level));
      Row here;
      HWY_UNROLL(16)
      for (std::size_t j = 0; j < parts; ++j) {
        here[j] = Ops::load(paths + visit.slot * Width, j) * factor;
        largest = Ops::max(largest, here[j]);
      }
      for (const std::size_t end = link + visit.links; link < end; ++link) {
        Cell* const row = paths + slots[link] * Width;
        const Lanes lanes = link_lanes[link];
        HWY_UNROLL(16)
        for (std::size_t j = 0; j < parts; ++j) {
          Ops::store(Ops::load(row, j) + Ops::keep(Ops::mask(lanes, j), here[j]), row, j);
        }
      }
    }
    return largest;
  }

  /// Sums c for the visits of a level, last to first. Returns the total that the nodes earned.
  template <Links Use>
  double pull(const Pass& pass, std::size_t level, bool seeded) {
    const Cell* const sums = sums_;
    const Slot* const slots = link_slots_;
    const Lanes* const link_lanes = link_lanes_;
    const std::span<const Visit> visits = dag_.level(level);
    std::size_t end = dag_.levels[level + 1].first_link;
    double credited = 0;
    for (std::size_t i = visits.size(); i-- > 0;) {
      const Visit visit = visits[i];
      const Node v = dag_.node(visit.slot);
      Row paths;
      Row onward;
      HWY_UNROLL(16)
      for (std::size_t j = 0; j < parts; ++j) {
        paths[j] = Ops::pick(Ops::mask(visit.lanes, j), Ops::load(paths_ + visit.slot * Width, j),
                             Ops::all(1));
        onward[j] = Ops::all(0);
      }
      if constexpr (Use != Links::ignored) {
        for (std::size_t link = end - visit.links; link < end; ++link) {
          const Cell* const row = sums + slots[link] * Width;
          const Lanes lanes = link_lanes[link];
          Vector flow = Ops::all(0);
          HWY_UNROLL(16)
          for (std::size_t j = 0; j < parts; ++j) {
            const Vector beyond = Ops::keep(Ops::mask(lanes, j), Ops::load(row, j));
            onward[j] = onward[j] + beyond;
            if constexpr (Use == Links::scored) flow = flow + paths[j] * beyond;
          }
          if constexpr (Use == Links::scored) {
            pass.arcs[batch_.offsets[v] + dag_.link_places[link]] +=
                Ops::total(flow) * copies(v, level);
          }
        }
        end -= visit.links;
      }
      credited += settle(pass, visit, level, seeded, paths, onward);
    }
    return credited;
  }

  /// Credits a visit's node and stores its c.
  HWY_INLINE double settle(const Pass& pass, const Visit& visit, std::size_t level, bool seeded,
                           const Row& paths, const Row& onward) {
    const Node v = dag_.node(visit.slot);
    const double target = batch_.target_weights == nullptr ? 1 : batch_.target_weights[v];
    const Vector weight = Ops::all(seeded ? target : 0);
    const Vector factor = Ops::all(copies(v, level));
    Cell* const row = sums_ + visit.slot * Width;
    Vector earned = Ops::all(0);
    Vector squares = Ops::all(0);
    HWY_UNROLL(16)
    for (std::size_t j = 0; j < parts; ++j) {
      const auto mask = Ops::mask(visit.lanes, j);
      Vector seed = weight * Ops::load_real(batch_.source_weights, j);
      if (pass.seed != Seed::count) seed = seed / paths[j];
      Vector through = onward[j];
      if (HWY_UNLIKELY(pass.seed == Seed::linear && level != 0)) {
        const Vector far = Ops::pick(mask, distance(visit.slot, level, j), Ops::all(1));
        seed = seed / far;
        through = through * (far + far);
      }
      const Vector sum = Ops::keep(mask, onward[j] + seed);
      Ops::store(Ops::pick(mask, sum * factor, Ops::load(row, j)), row, j);
      const Vector gain = paths[j] * (pass.endpoints ? sum : through);
      earned = earned + gain;
      squares = squares + gain * gain;
      if (HWY_UNLIKELY(pass.by_source != nullptr && level != 0)) {
        Ops::store_real(mask, gain, pass.by_source + v * pass.stride, j);
      }
    }
    if (!pass.endpoints && (level == 0 || visit.links == 0)) return 0;
    const double credit = Ops::total(earned);
    if (pass.nodes != nullptr) pass.nodes[v] += credit;
    if (pass.squares != nullptr) pass.squares[v] += Ops::total(squares);
    return credit;
  }

  [[nodiscard]] HWY_INLINE Vector distance(Slot slot, std::size_t level, std::size_t part) const {
    if (dag_.distances.empty()) return Ops::all(static_cast<double>(level));
    return Ops::load_real(dag_.distances.data() + std::size_t{slot} * batch_.width, part);
  }

  const Batch batch_;
  const Dag& dag_;
  Cell* const paths_;
  Cell* const sums_;
  const Slot* const link_slots_;
  const Lanes* const link_lanes_;
};

using ExtendedKernel = Kernel<ExtendedCells, min_width / 2>;

}  // namespace

bool forward(const Batch& batch) {
  if (batch.extended) return ExtendedKernel(batch).forward();
  return with_width(batch.width,
                    [&](auto width) HWY_ATTR { return Kernel<Vectors<double>, width>(batch).forward(); });
}

bool backward(const Batch& batch, const Pass& pass) {
  if (batch.extended) return ExtendedKernel(batch).backward(pass);
  return with_width(batch.width, [&](auto width) HWY_ATTR {
    return Kernel<Vectors<double>, width>(batch).backward(pass);
  });
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace betwixt {

HWY_EXPORT(forward);
HWY_EXPORT(backward);

bool count_paths(const Batch& batch) {
  return HWY_DYNAMIC_DISPATCH(forward)(batch);
}

bool accumulate(const Batch& batch, const Pass& pass) {
  return HWY_DYNAMIC_DISPATCH(backward)(batch, pass);
}

void share_rows(Halo& halo, const Dag& dag, std::span<const Visit> visits, double* rows,
                unsigned width, unsigned cell_size) {
  // Calls copy(cell, word) for each double that the lanes hold, and returns the words used.
  const auto each_word = [&](Slot slot, Lanes lanes, const auto& copy) {
    double* const row = rows + std::size_t{slot} * width;
    std::size_t word = 1;
    each_lane(lanes, [&](std::size_t lane) {
      copy(row + lane * cell_size, word++);
      if (cell_size == 2) copy(row + lane * 2 + 1, word++);
    });
    return word;
  };
  std::array<std::uint64_t, max_lanes + 1> words{};
  for (const Visit& visit : visits) {
    const Node v = dag.node(visit.slot);
    if (!halo.exports(v)) continue;
    words[0] = visit.lanes;
    const std::size_t used = each_word(visit.slot, visit.lanes, [&](double* cell, std::size_t word) {
      std::memcpy(&words[word], cell, sizeof(double));
    });
    halo.post(v, std::span(words).first(used));
  }
  halo.deliver([&](Node ghost, std::span<const std::uint64_t> received) {
    each_word(dag.slot(ghost), received[0], [&](double* cell, std::size_t word) {
      std::memcpy(cell, &received[word], sizeof(double));
    });
  });
}

}  // namespace betwixt
#endif
