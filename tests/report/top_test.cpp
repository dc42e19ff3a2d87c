#include "report/top.hpp"

#include "helpers/graphs.hpp"
#include "helpers/scratch.hpp"

namespace betwixt::testing {
namespace {

TEST(Top, TheFirstRowsGetThePlacesThatManyTieFor) {
  constexpr Node count = 300'000;
  Scores scores;
  scores.nodes.push_back({"score", Buffer<double>(count)});
  // The later the row, the larger its rounding error.
  for (Node v = 0; v < count; ++v) scores.nodes[0].values[v] = 8 - 1e-12 + v * 1e-17;
  scores.nodes[0].values[1] = 7;
  scores.nodes[0].values[250'000] = 9;
  const Scratch scratch;
  Hdf5Writer file(scratch / "result.h5", "result", result_format);
  write_record(file, {"test", "test"});
  write_scores(file, scores, Labels::counting(count, 0));
  file.close();
  std::vector<std::string> labels;
  for (const auto& row : top_table(open_result(scratch / "result.h5"), "score", false, 4).rows)
    labels.push_back(row[1]);
  EXPECT_EQ(labels, (std::vector<std::string>{"250000", "0", "2", "3"}));
}

}  // namespace
}  // namespace betwixt::testing
