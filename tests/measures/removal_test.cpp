#include "helpers/graphs.hpp"
#include "measures/removal/tournament_tree.hpp"

namespace betwixt::testing {
namespace {

using Items = std::vector<Item>;

/// The triangle 0 1 2, the bridge from 2 to 3, the square 3 4 5 6 with the leaf 7 on 5, and the
/// edge between 8 and 9.
EdgeTable chain_of_blocks(bool directed) {
  const std::vector<Edge> ends = {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4},
                                  {3, 6}, {4, 5}, {5, 6}, {5, 7}, {8, 9}};
  return {10, directed, false, Buffer<Edge>(std::span<const Edge>(ends)), {}};
}

std::vector<Region> changes_after(const EdgeTable& table, Removing kind, const Items& removed) {
  ResidualGraph remains(table, kind, Values(table.count(kind)));
  EXPECT_EQ(remains.take_changes().size(), 2U);
  remains.remove(removed);
  return remains.take_changes();
}

TEST(ResidualGraph, AnEdgeOnACycleChangesOnlyItsBlock) {
  const std::vector<Region> changes = changes_after(chain_of_blocks(false), Removing::edges, {4});
  ASSERT_EQ(changes.size(), 1U);
  EXPECT_EQ(changes[0].nodes, (Items{3, 4, 5, 6}));
  EXPECT_EQ(changes[0].edges, (Items{5, 6, 7}));
  EXPECT_EQ(changes[0].masses, (Values{4, 1, 2, 1}));
}

TEST(ResidualGraph, AnyOtherRemovalChangesOnlyItsComponent) {
  const auto nodes_in = [](const std::vector<Region>& changes) {
    std::vector<Items> lists;
    lists.reserve(changes.size());
    for (const Region& region : changes) lists.push_back(region.nodes);
    return lists;
  };
  using Lists = std::vector<Items>;
  const EdgeTable table = chain_of_blocks(false);
  const Lists whole = {{0, 1, 2, 3, 4, 5, 6, 7}};
  EXPECT_EQ(nodes_in(changes_after(table, Removing::edges, {3})),
            (Lists{{0, 1, 2}, {3, 4, 5, 6, 7}}));
  EXPECT_EQ(nodes_in(changes_after(table, Removing::edges, {0, 4})), whole);
  EXPECT_EQ(nodes_in(changes_after(chain_of_blocks(true), Removing::edges, {4})), whole);
  EXPECT_EQ(nodes_in(changes_after(table, Removing::nodes, {5})), (Lists{{0, 1, 2, 3, 4, 6}, {7}}));
}

TEST(TournamentTree, TheFirstOfThoseThatTieLeads) {
  TournamentTree board(5);
  board.set(Items{0, 1, 2, 3, 4}, Values{7 * (1 - 2e-9), 0, 7 * (1 - 5e-10), 7, 0});
  Items order;
  for (; !board.empty(); board.drop(order.back())) order.push_back(board.leader());
  EXPECT_EQ(order, (Items{2, 3, 0, 1, 4}));
}

}  // namespace
}  // namespace betwixt::testing
