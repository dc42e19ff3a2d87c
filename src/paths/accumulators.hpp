// Where a worker adds what it finds. All of it points into the worker's own sums.
#pragma once

#include <functional>

#include "paths/brandes/batch.hpp"

namespace betwixt {

class Sweep;

/// By source: totals over the other nodes that it reaches. All but `sizes` may be null.
struct SourceSums {
  double* sizes = nullptr;
  double* weights = nullptr;  ///< of those nodes as targets; only with bands
  double* lengths = nullptr;  ///< of the paths to them; only without bands
  /// Of those nodes and the source; only without bands. Only the total over the array has a
  /// meaning, so a method may add a degree at either end of the path.
  double* degrees = nullptr;
};

/// By node: sums over the other sources that reach it, each with a weight x and at a distance d.
struct DistanceSums {
  double* reach = nullptr;     ///< Σ 1
  double* far = nullptr;       ///< Σ x·d
  double* harmonic = nullptr;  ///< Σ x/d
  double* weight = nullptr;    ///< Σ x; may be null
  double* gravity = nullptr;   ///< Σ x·exp(−d/D); null without a decay
};

/// Asks a worker to leave so many bytes for its sums. Returns false if it cannot.
using MakeRoom = std::function<bool(std::uint64_t bytes)>;

/// The query says which parts are set.
struct Accumulators {
  std::vector<Pass> passes;  ///< sums of dependencies: betweenness, and then perhaps stress
  SourceSums totals{};       ///< for Query::source_totals

  /// For a query with bands and passes: these give the two fields above for each band. A band has
  /// sums only after add_bands(), which refuses the run if there is no room for so many.
  std::function<Accumulators(std::size_t band)> of_band;
  std::function<void(std::size_t count, const MakeRoom& make_room)> add_bands;
  std::size_t first_band = 0;  ///< the bands before it have been added already

  /// For Query::distances_only: one for each band, or just one.
  std::vector<DistanceSums> distances;
  /// For Query::reads_dags. It gets each batch's DAG, and the number of the batch's first source.
  std::function<void(Sweep& sweep, std::uint64_t first)> each_batch;
};

}  // namespace betwixt
