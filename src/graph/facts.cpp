#include "graph/facts.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "graph/components.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::string size_in_words(bool directed, bool weighted, std::uint64_t nodes, std::uint64_t edges,
                          std::uint64_t zones) {
  return fmt::format("{}{}, {}, {}{}", directed ? "directed" : "undirected",
                     weighted ? ", weighted" : "", counted(nodes, "node"), counted(edges, "edge"),
                     zones > 0 ? ", " + counted(zones, "zone") : "");
}

}  // namespace

std::string source_name(const std::string& path) {
  return path.empty() || path == "-" ? path
                                     : std::filesystem::absolute(path).lexically_normal().string();
}

Attributes describe(const Network& network, const std::string& source,
                    const std::string& left_out) {
  const ComponentSummary components = summarize_components(network.graph);
  Attributes facts;
  facts.set("source", source_name(source));
  facts.set("fingerprint", network.fingerprint());
  facts.set("nodes", network.graph.nodes());
  facts.set("edges", network.graph.edges());
  facts.set("directed", network.graph.directed);
  facts.set("weighted", network.graph.weighted);
  facts.set("components", components.count);
  facts.set("isolated", components.isolated);
  facts.set("largest_component", components.largest);
  facts.set("mean_reach", components.mean_reach);
  if (!network.graph.zones.empty()) facts.set("zones", network.graph.zones.size());
  if (!left_out.empty()) facts.set("left_out", left_out);
  return facts;
}

std::string left_out_in(const Attributes& facts) {
  return facts.has("left_out") ? facts.text("left_out") : "";
}

std::uint64_t zones_in(const Attributes& facts) {
  return facts.has("zones") ? facts.count("zones") : 0;
}

std::string size_in_words(const Attributes& facts) {
  return size_in_words(facts.flag("directed"), facts.flag("weighted"), facts.count("nodes"),
                       facts.count("edges"), zones_in(facts));
}

std::string size_in_words(const Graph& graph) {
  return size_in_words(graph.directed, graph.weighted, graph.nodes(), graph.edges(),
                       graph.zones.size());
}

}  // namespace betwixt
