#include "paths/methods/dissection/cost.hpp"

#include <cmath>

namespace betwixt {
namespace {

bool is_beyond_all(double radius, const Profile& profile) {
  return radius > 3 * profile.distance;
}

/// The share of the nodes that a source reaches within a radius, if the network is like a plane.
double share_within(double radius, const Query& query, const Profile& profile) {
  if (radius >= query.cutoff) return profile.reach;
  return profile.reach * std::min(1.0, std::pow(radius / (1.4 * profile.distance), 2));
}

/// About how many nodes lie at this radius from a source. Sources do not merge in their cells.
double rim_nodes(double radius, const Query& query, const Profile& profile) {
  if (is_beyond_all(radius, profile)) return 0;
  const double share = share_within(radius, query, profile);
  return std::sqrt(share * profile.nodes) * (1 - share);
}

}  // namespace

double dissection_cost(const Query& query, const Profile& profile) {
  if (!profile.fill) return INFINITY;
  const double shortcuts = 1 + static_cast<double>(profile.fill->edges);  // never a divisor of 0
  // Without lengths, ties keep more shortcuts, and fewer lanes merge. That costs little on roads,
  // whose separators are small and so have few triangles.
  const bool counts_ties = !profile.weighted && !query.distances_only;
  const double tables = (counts_ties ? 3 : 1) * (6 * profile.fill->triangles + 100 * shortcuts);
  const double with_ties = std::min(320.0, 35 * std::sqrt(profile.fill->triangles / shortcuts));
  // Every unit passes all the shortcuts.
  const double whole = profile.units * shortcuts * (counts_ties ? with_ties : 60);
  const double passes = query.stress ? 1.5 : 1;
  if (query.wants_only_totals()) return tables + passes * whole;

  // Each descent takes the cells near the sources, those that it covers, and those on its rims.
  const Bands& bands = query.bands;
  double descents = 1;
  double covered = query.cutoff == no_cutoff ? 1 : profile.reach;
  double rims = rim_nodes(query.cutoff, query, profile);
  if (bands.count != 0) {
    descents = rims = 0;
    covered -= share_within(bands.inner(query.first_band), query, profile);
    for (std::size_t band = query.first_band;
         band < bands.count && !is_beyond_all(bands.inner(band), profile); ++band) {
      // Sums of distances take all the bands in one descent.
      descents = query.distances_only ? 1 : descents + 1;
      rims += rim_nodes(bands.outer(band), query, profile);
      if (!query.distances_only) rims += rim_nodes(bands.inner(band), query, profile);
    }
  }
  const double for_a_rim_node =
      (profile.weighted ? 32 : 15) * profile.sources * shortcuts / profile.nodes;
  const double cost = whole * (0.4 * descents + 0.8 * covered) + for_a_rim_node * rims;
  if (query.distances_only) return tables + (profile.weighted ? 1 : 0.6) * cost;
  const double ends = profile.reductions.one_end && !query.source_totals ? 1 : 1.5;
  return tables + passes * ends * (query.decay.law == Decay::Law::power ? 3 : 1) * cost;
}

}  // namespace betwixt
