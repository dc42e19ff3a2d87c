#include "io/read_graph.hpp"

#include <filesystem>

#include "graph/components.hpp"
#include "io/file_names.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/tables/node_table.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/text/unpack.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The weights of an `inverted` graph were the inverses of its lengths.
Graph without_light_edges(const Graph& graph, double weight, bool inverted) {
  EdgeList list{graph.nodes(), graph.directed, true, {}, {}};
  graph.each_edge([&](Node tail, Node head, Arc a) {
    const double length = graph.length(a);
    if (inverted ? weight <= 0 || length < 1 / weight : length > weight)
      list.add(tail, head, length);
  });
  return build_graph(std::move(list));
}

LoadedGraph read_stored_graph(const std::string& path, const ReadOptions& options,
                              const Notes& notes) {
  const GraphFile file(path);
  file.check_weights(options, notes);
  LoadedGraph loaded{file.read_whole(), {}, {}};
  Graph& graph = loaded.network.graph;
  loaded.has_unused_weights = graph.weighted && !options.weighted;
  if (file.drops_more(options))
    graph = without_light_edges(graph, options.drop_below.value_or(0), file.inverted());
  graph = adapted(graph, options, options.invert_weights && !file.inverted());
  if (file.serves_as_it_is(options)) loaded.facts = file.facts(options);
  loaded.reading.set("file_format", "betwixt-graph");
  notes.note("read {} as a graph file: {}", printable(path), size_in_words(graph));
  return loaded;
}

void keep_only(Network& network, const std::vector<Node>& kept, std::string_view what,
               const Notes& notes) {
  if (kept.empty())
    refuse("no node is left: the graph has no edges, and `drop_isolated` drops all");
  if (kept.size() < network.graph.nodes()) network = network.subset(kept);
  notes.note("kept {}: {}", what, size_in_words(network.graph));
}

// Signs in a finished graph that its file may not say what was meant.

/// Marks of missing values, and a word or two among numbers.
void warn_of_stray_words(const Labels& labels, const std::string& file, const Notes& notes) {
  std::vector<std::string> others;
  std::size_t numbers = 0;
  for (Node v = 0; v < labels.texts.size(); ++v) {
    const std::string_view label = labels.texts[v];
    if (is_one_of(label, {"NA", "NaN", "nan", "NULL", "null", "None", "#N/A", "N/A", "n/a", "<NA>",
                          "\\N", "-", "?", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?"})) {
      notes.warn("{}: {} was read as a node; if it marks a missing value, remove those rows", file,
                 excerpt(label));
    } else if (others.size() <= 2 && is_number(label)) {
      ++numbers;
    } else if (others.size() <= 2) {
      others.push_back(excerpt(label));
    }
  }
  // Such as a row of totals, or a second header.
  if (!others.empty() && others.size() <= 2 && numbers >= 5 * others.size())
    notes.warn("{}: all its labels are numbers but {}; is that a node?", file, listed(others));
}

/// Labels are kept as they are, but two that look the same are more often a slip than two nodes.
void warn_of_lookalikes(const Labels& labels, const std::string& file, const Notes& notes) {
  NameTable plain;
  for (Node v = 0; v < labels.texts.size(); ++v) {
    std::string key = lower(labels.texts[v]);
    for (const std::string_view mark : {" ", "\u00A0", "."}) {
      for (std::size_t at = 0; (at = key.find(mark, at)) != std::string::npos &&
                               (mark != "." || at + 1 == key.size());) {
        key.erase(at, mark.size());
      }
    }
    const Node earlier = plain.number(key);
    if (earlier == v) continue;
    return notes.warn("{}: labels such as {} and {} look alike, and are different nodes", file,
                      excerpt(labels.texts[earlier]), excerpt(labels.texts[v]));
  }
}

/// A table of nodes, of ids and names, reads as an edge list too.
void warn_of_lone_edges(const Graph& graph, const std::string& file, const ReadOptions& options,
                        const Notes& notes) {
  if (graph.edges() < 10 || graph.nodes() != 2 * graph.edges() || !options.columns.empty() ||
      nodes_with_edges(graph).size() != graph.nodes()) {
    return;
  }
  notes.warn(
      "{}: no two of its edges share a node; is it a table of nodes, or are its edges in "
      "other `columns`?",
      file);
}

}  // namespace

Graph adapted(Graph graph, const ReadOptions& options, bool invert) {
  if (!options.weighted) graph = {graph.directed, false, graph.offsets, graph.heads, {}};
  if (invert || options.min_weight > 0) {
    // The file may hold the inverses of the weights that --min-weight is about.
    const bool inverted = options.invert_weights && !invert;
    Buffer<double> lengths{graph.lengths};
    for (double& length : lengths) {
      length = inverted ? std::min(length, 1 / options.min_weight)
                        : std::max(length, options.min_weight);
      if (invert) length = 1 / length;
      if (std::isinf(length))
        refuse("a weight is too small to invert; `min_weight` W raises smaller numbers to W");
    }
    graph.lengths = std::move(lengths);
  }
  if (options.directed.value_or(graph.directed) == graph.directed) return graph;
  if (!graph.directed) return {true, graph.weighted, graph.offsets, graph.heads, graph.lengths};
  EdgeList list{graph.nodes(), false, graph.weighted, {}, {}};
  graph.each_edge([&](Node tail, Node head, Arc a) { list.add(tail, head, graph.length(a)); });
  return build_graph(std::move(list));
}

LoadedGraph read_text_graph(Input input, const ReadOptions& options, const Notes& notes) {
  TextStream text(std::move(input));
  GraphBuilder builder(text, options);
  const Format format = choose_format(builder);
  try {
    format.read(builder);
  } catch (const Error& error) {
    if (builder.remarks.advice.empty() || error.status() != Status::refused) throw;
    refuse("{}{}", error.what(), builder.remarks.advice);
  }
  if (format.is_table) read_side_tables(builder);
  Cleaning cleaning;
  LoadedGraph loaded{builder.finish(cleaning), {}, {}};
  loaded.reading.set("file_format", std::string(format.name));
  loaded.reading.set("loops_dropped", cleaning.loops);
  loaded.reading.set("repeats_merged", cleaning.repeats);
  notes.note("read {} as {}{}: {}, {} dropped, {} merged", text.name(), format.title,
             builder.remarks.details.empty() ? "" : " (" + builder.remarks.details + ")",
             size_in_words(loaded.network.graph), counted(cleaning.loops, "loop"),
             counted(cleaning.repeats, "repeat"));
  if (format.is_table) warn_of_lone_edges(loaded.network.graph, text.name(), options, notes);
  warn_of_stray_words(loaded.network.labels, text.name(), notes);
  warn_of_lookalikes(loaded.network.labels, text.name(), notes);
  loaded.has_unused_weights = builder.remarks.has_unused_weights;
  builder.remarks.tell(text.name(), notes);
  return loaded;
}

void drop_unwanted_nodes(Network& network, const ReadOptions& options, const Notes& notes) {
  if (options.drop_isolated) {
    keep_only(network, nodes_with_edges(network.graph), "the nodes that have edges", notes);
  }
  if (options.largest_component) {
    keep_only(network, largest_component(network.graph), "the largest component", notes);
  }
}

bool inverts(const std::string& path, const ReadOptions& options) {
  return options.invert_weights ||
         (options.weighted && is_hdf5(path) && GraphFile(path).inverted());
}

LoadedGraph read_graph(const std::string& path, const ReadOptions& options, const Notes& notes) {
  LoadedGraph loaded = is_hdf5(path)
                           ? read_stored_graph(path, options, notes)
                           : read_text_graph(open_input(path, options.sheet), options, notes);
  Network& network = loaded.network;
  drop_unwanted_nodes(network, options, notes);
  network.graph.inverted = inverts(path, options);
  if (loaded.facts.empty()) {
    loaded.facts = describe(network, path);
    options.store(loaded.facts);
  }
  return loaded;
}

LoadedGraph read_graph_behind(const Attributes& facts, const std::string& path,
                              const Notes& notes) {
  const std::string source = path.empty() ? facts.text("source") : path;
  if (path.empty() && (source == "-" || !std::filesystem::is_regular_file(source))) {
    refuse("the result's graph was read from {}, which is not there now; give it with `graph`",
           source == "-" ? "standard input" : printable(source));
  }
  ReadOptions options = ReadOptions::stored(facts);
  if (is_hdf5(source)) {
    options.directed = facts.flag("directed");
    // A graph file that was imported with these flags has them applied already.
    ReadOptions plain;
    plain.weighted = options.weighted;
    const GraphFile file(source);
    if (file.facts(plain).text("fingerprint") == facts.text("fingerprint")) options = plain;
  }
  // What there was to say of it was said when the result was made.
  LoadedGraph loaded = read_graph(source, options, Notes());
  const auto matches = [&] {
    return loaded.facts.text("fingerprint") == facts.text("fingerprint");
  };
  // The first release took the column after the nodes, even where a later one is named length.
  const bool chose_column =
      options.weighted && options.weight_column.empty() && source != "-" &&
      is_one_of(loaded.reading.text("file_format"), {"edgelist", "snap", "csv", "tsv"});
  for (const char* column : {"3", "4"}) {
    if (!chose_column || matches()) break;
    options.weight_column = column;
    try {
      loaded = read_graph(source, options, Notes());
    } catch (const Error&) {
      continue;  // that column holds no weights
    }
    if (matches())
      notes.note("{}: the result's weights are those in column {}", printable(source), column);
  }
  if (!matches()) {
    refuse(
        "{} is not the graph of this result: the fingerprints differ. The result's graph is {}; "
        "give it with `graph`",
        printable(source), size_in_words(facts));
  }
  return loaded;
}

std::string graph_in_words(const Attributes& facts) {
  return fmt::format("{}: {}{}", file_title(facts.text("source")), size_in_words(facts),
                     facts.flag("read_invert_weights") ? ", weights inverted" : "");
}

}  // namespace betwixt
