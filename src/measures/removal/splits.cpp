#include "measures/removal/splits.hpp"

#include <numeric>

namespace betwixt {
namespace {

template <class Visitor>
void each_edge_but(const EdgeTable& table, std::span<const Item> removed, const Visitor& visit) {
  std::vector<bool> is_removed(table.ends.size());
  for (const Item edge : removed) is_removed[edge] = true;
  for (Item edge = 0; edge < table.ends.size(); ++edge) {
    if (!is_removed[edge]) visit(table.ends[edge]);
  }
}

/// Merges components, starting from single nodes, and tracks the modularity. A merge scans only the
/// shorter of the two edge lists, so each edge is scanned at most log n times.
class Joiner {
 public:
  Joiner(const EdgeTable& table, bool strengths)
      : table_(table),
        sets_(table.nodes),
        components_(table.nodes),
        shares_(table.ends.size(), 1),
        degrees_(table.nodes),
        leaving_(table.nodes) {
    // Divide the strengths by the greatest, so that their total cannot overflow.
    const double shortest = strengths && !shares_.empty() ? std::ranges::min(table.lengths) : 1;
    for (Item edge = 0; strengths && edge < shares_.size(); ++edge)
      shares_[edge] = shortest / table.lengths[edge];
    const long double total = std::accumulate(shares_.begin(), shares_.end(), 0.0L);
    for (Item edge = 0; edge < shares_.size(); ++edge) {
      shares_[edge] = static_cast<double>(shares_[edge] / total);
      for (const Node v : {table.ends[edge].tail, table.ends[edge].head}) {
        degrees_[v] += shares_[edge] / 2;
        leaving_[v].push_back(edge);
      }
    }
    for (const long double degree : degrees_) modularity_ -= degree * degree;
  }

  /// Returns whether the ends were in different components.
  bool join(Edge ends) {
    Node small = sets_.find(ends.tail);
    Node large = sets_.find(ends.head);
    if (small == large) return false;
    if (leaving_[small].size() > leaving_[large].size()) std::swap(small, large);
    std::vector<Item> leaving = std::exchange(leaving_[large], {});
    for (const Item edge : std::exchange(leaving_[small], {})) {
      const Node a = sets_.find(table_.ends[edge].tail);
      const Node b = sets_.find(table_.ends[edge].head);
      if (a == large || b == large) {
        modularity_ += shares_[edge];
      } else if (a != b) {
        leaving.push_back(edge);
      }
    }
    modularity_ -= 2 * degrees_[small] * degrees_[large];
    sets_.join(small, large);
    degrees_[sets_.find(small)] = degrees_[small] + degrees_[large];
    leaving_[sets_.find(small)] = std::move(leaving);
    --components_;
    return true;
  }

  [[nodiscard]] Split split() const {
    // A modularity this close to 0 is rounding error.
    return {0, components_, std::abs(modularity_) < 1e-14 ? 0 : static_cast<double>(modularity_)};
  }

 private:
  const EdgeTable& table_;
  DisjointSets sets_;
  Node components_;
  long double modularity_ = 0;
  Buffer<double> shares_;  ///< each edge's weight / W
  /// By component: degree / 2W, and a superset of the edges that leave it.
  std::vector<long double> degrees_;
  std::vector<std::vector<Item>> leaving_;
};

}  // namespace

std::vector<Split> find_splits(const EdgeTable& table, std::span<const Item> order,
                               bool strengths) {
  Joiner joiner(table, strengths);
  each_edge_but(table, order, [&](Edge ends) { joiner.join(ends); });
  std::vector<Split> splits = {joiner.split()};
  for (std::size_t removals = order.size(); removals > 0; --removals) {
    if (!joiner.join(table.ends[order[removals - 1]])) continue;
    splits.back().removals = removals;
    splits.push_back(joiner.split());
  }
  std::ranges::reverse(splits);
  return splits;
}

Buffer<double> number_components(const EdgeTable& table, std::span<const Item> removed) {
  DisjointSets sets(table.nodes);
  each_edge_but(table, removed, [&](Edge ends) { sets.join(ends.tail, ends.head); });
  std::vector<Node> by_size(table.nodes);
  std::iota(by_size.begin(), by_size.end(), Node{0});
  std::ranges::stable_sort(by_size, std::greater(), [&](Node v) { return sets.size_of(v); });
  Buffer<double> numbers(table.nodes, -1);
  double next = 0;
  for (const Node v : by_size) {
    double& of_set = numbers[sets.find(v)];
    if (of_set < 0) of_set = next++;
    numbers[v] = of_set;
  }
  return numbers;
}

}  // namespace betwixt
