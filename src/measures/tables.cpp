#include "measures/tables.hpp"

#include <cmath>
#include <numeric>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Checks and canonicalizes one table, and returns its summary.
struct Canonicalizer {
  const char* name;
  Node nodes;
  Node left_out;
  const Notes& notes;

  std::string operator()(std::vector<Node>& set) const {
    std::sort(set.begin(), set.end());
    set.erase(std::unique(set.begin(), set.end()), set.end());
    if (set.empty()) refuse("`{}` lists no nodes", name);
    check_node(set.back());
    return fmt::format("{}, digest {}", counted(set.size(), "node"), Digest().add<Node>(set).hex());
  }

  std::string operator()(NodeWeights& weights) const {
    if (weights.size() != nodes) {
      refuse("`{}` has {}, and the graph has {}", name, counted(weights.size(), "weight"),
             counted(nodes, "node"));
    }
    for (Node v = 0; v < nodes; ++v) {
      if (!is_weight(weights[v]))
        refuse("`{}` gives node {} the weight {}; {}", name, v, weights[v], rule);
      weights[v] = std::abs(weights[v]);  // turns −0 into 0, for the digest
    }
    const auto above_zero = nodes - static_cast<Node>(std::ranges::count(weights, 0.0));
    return fmt::format("{} with a total of {:.6g}, digest {}", counted(above_zero, "node"),
                       std::accumulate(weights.begin(), weights.end(), 0.0),
                       Digest().add<double>(weights).hex());
  }

  std::string operator()(std::vector<Trip>& trips) const {
    double staying = 0;
    for (const auto& [origin, destination, amount] : trips) {
      check_node(std::max(origin, destination), left_out);
      if (!is_weight(amount))
        refuse("`{}` has the amount {} from node {} to node {}; {}", name, amount, origin,
               destination, rule);
      if (origin == destination) staying += amount;
    }
    if (staying > 0)
      notes.note("trips that end where they start pass nothing; they amount to {:.6g}", staying);
    std::erase_if(trips, [](const Trip& trip) {
      return trip.origin == trip.destination || trip.amount == 0;
    });
    add_up_repeats(trips);
    double total = 0;
    for (const Trip& trip : trips) total += trip.amount;
    return fmt::format("{} with a total of {:.6g}, digest {}", counted(trips.size(), "pair"), total,
                       Digest().add<Trip>(trips).hex());
  }

 private:
  static constexpr std::string_view rule = "it must be finite, and not negative";
  static bool is_weight(double value) { return std::isfinite(value) && value >= 0; }

  void check_node(Node v, Node more = 0) const {
    if (v >= nodes + more)
      refuse("`{}` has node {}, and the graph has {}", name, v, counted(nodes, "node"));
  }

  static void add_up_repeats(std::vector<Trip>& trips) {
    const auto pair = [](const Trip& trip) {
      return std::uint64_t{trip.origin} << 32U | trip.destination;
    };
    std::ranges::sort(trips, {},
                      [&](const Trip& trip) { return std::pair(pair(trip), trip.amount); });
    std::size_t kept = 0;
    for (const Trip trip : trips) {
      if (kept > 0 && pair(trips[kept - 1]) == pair(trip)) {
        trips[kept - 1].amount += trip.amount;
      } else {
        trips[kept++] = trip;
      }
    }
    trips.resize(kept);
  }
};

}  // namespace

void settle_tables(const std::vector<TypedField>& fields, Node nodes, Node left_out,
                   Parameters& parameters, const Notes& notes) {
  for (const TypedField& field : fields) {
    if (const auto table = parameters.tables.find(field.name); table != parameters.tables.end()) {
      parameters.values.set(
          field.name, std::visit(Canonicalizer{field.name, nodes, left_out, notes}, table->second));
    } else if (field.type == TypedField::Type::nodes) {
      parameters.values.set(field.name, "all");
    }
  }
}

}  // namespace betwixt
