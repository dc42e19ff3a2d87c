// A libFuzzer target for each parser, which the program's name chooses: fuzz_gml, fuzz_labels.
// A parser may refuse its input. It may not crash, hang, or give a graph that is not simple.
#include <cstdlib>
#include <string>

#include "io/label_list.hpp"
#include "io/read_graph.hpp"
#include "io/read_scores.hpp"
#include "support/error.hpp"

namespace {

std::string parser;

/// The bits of `variant` choose the options.
void read_graph(const std::string& content, std::size_t variant) {
  betwixt::ReadOptions options;
  options.format = parser == "auto" ? "" : parser;
  options.weighted = (variant & 1U) != 0;
  if ((variant & 7U) == 3) options.merge_edges = "sum";
  if ((variant & 7U) == 5) options.drop_below = 1;
  if ((variant & 7U) == 7 && parser == "edgelist") options.columns = "2,3";
  const auto loaded =
      read_text_graph(betwixt::input_from_memory("input", content), options, betwixt::Notes());
  const betwixt::Graph& graph = loaded.network.graph;
  if (graph.nodes() != loaded.network.labels.size()) std::abort();
  graph.each_edge([&](betwixt::Node tail, betwixt::Node head, betwixt::Arc arc) {
    if (head >= graph.nodes() || head == tail || !(graph.length(arc) > 0)) std::abort();
  });
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  parser = (*argv)[0];
  parser.erase(0, parser.rfind('_') + 1);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const std::string content(data, size);
  const bool variant = size % 2 == 1;
  try {
    if (parser == "labels") {
      betwixt::read_label_list(betwixt::input_from_memory("input", content));
    } else if (parser == "scores") {
      betwixt::read_score_table(betwixt::input_from_memory("input", content), "", variant, true);
    } else {
      read_graph(content, size);
    }
  } catch (const betwixt::Error& error) {
    if (error.status() != betwixt::Status::refused) std::abort();
  }
  return 0;
}
