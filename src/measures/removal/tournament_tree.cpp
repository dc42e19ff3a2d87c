#include "measures/removal/tournament_tree.hpp"

#include <bit>

namespace betwixt {

TournamentTree::TournamentTree(Item items)
    : first_leaf_(std::bit_ceil(items)), tree_(2 * first_leaf_, absent) {}

void TournamentTree::set(std::span<const Item> items, std::span<const double> scores) {
  std::vector<Item> changed(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    changed[i] = first_leaf_ + items[i];
    tree_[changed[i]] = scores[i];
  }
  while (!changed.empty() && changed[0] > 1) {
    for (Item& place : changed) place /= 2;
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    for (const Item place : changed)
      tree_[place] = std::max(tree_[2 * place], tree_[2 * place + 1]);
  }
}

Item TournamentTree::leader() const {
  assert(!empty());
  const double tied = tree_[1] * (1 - 1e-9);
  Item place = 1;
  while (place < first_leaf_) place = 2 * place + (tree_[2 * place] >= tied ? 0 : 1);
  return place - first_leaf_;
}

}  // namespace betwixt
