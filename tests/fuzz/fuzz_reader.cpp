// A libFuzzer target for each parser, which the program's name chooses: fuzz_gml, fuzz_labels.
// A parser may refuse its input. It may not crash, hang, or give a graph that is not simple.
#include <cstdlib>
#include <string>

#include "io/pairs/node_finder.hpp"
#include "io/pairs/node_tables.hpp"
#include "io/pairs/trip_table.hpp"
#include "io/read_graph.hpp"
#include "io/read_scores.hpp"
#include "io/text/unpack.hpp"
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
  const std::size_t more = variant / 8 % 12;
  if (more < 3) options.text.delimiter = std::array{",", "space", "§"}[more];
  if (more == 3) options.text.skip_rows = 1;
  if (more == 4) options.text.encoding = "shift_jis";
  if (more == 5) options.direction_column = "3";
  if (more == 6) options.reverse_weight_column = "4";
  options.settle();
  const auto loaded =
      read_text_graph(betwixt::input_from_memory("input", content), options, betwixt::Notes());
  const betwixt::Graph& graph = loaded.network.graph;
  if (graph.nodes() != loaded.network.labels.size()) std::abort();
  graph.each_edge([&](betwixt::Node tail, betwixt::Node head, betwixt::Arc arc) {
    if (head >= graph.nodes() || head == tail || !(graph.length(arc) > 0)) std::abort();
  });
}

/// For a graph with the labels 0 to 7, and the names a to h.
void read_table(const std::string& content, std::size_t variant) {
  betwixt::Labels labels = betwixt::Labels::counting(8, 0);
  for (const char name : std::string_view("abcdefgh")) labels.names.push_back({&name, 1});
  const betwixt::NodeFinder finder(labels);
  const betwixt::TableBuilderOptions options{
      variant % 4 == 0 ? "3" : "", {}, false, variant % 3 == 0};
  betwixt::Input input = betwixt::input_from_memory("input", content);
  if (parser == "labels") {
    read_label_list(std::move(input), "", finder, {});
  } else if (parser == "coordinates") {
    read_coordinate_table(std::move(input), finder, {});
  } else if (parser == "weights") {
    for (const double weight : read_weight_table(std::move(input), finder, options, {})) {
      if (!(weight >= 0)) std::abort();
    }
  } else {
    for (const auto& trip : read_trip_table(std::move(input), finder, options, {})) {
      if (std::max(trip.origin, trip.destination) >= 8 || !(trip.amount >= 0)) std::abort();
    }
  }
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
    if (parser == "labels" || parser == "weights" || parser == "trips") {
      read_table(content, size);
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
