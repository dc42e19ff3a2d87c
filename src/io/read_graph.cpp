#include "io/read_graph.hpp"

#include <utf8proc.h>

#include <filesystem>

#include "graph/components.hpp"
#include "io/file_names.hpp"
#include "io/formats/tables/node_table.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/selection.hpp"
#include "io/text/unpack.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

LoadedGraph read_stored_graph(const std::string& path, const ReadOptions& options,
                              const Notes& notes) {
  const GraphFile file(path);
  file.check(options, notes);
  LoadedGraph loaded{file.read_whole(), {}, {}};
  Graph& graph = loaded.network.graph;
  loaded.has_unused_weights = graph.weighted && !options.weighted;
  loaded.left_out = left_out_in(file.facts(options));
  if (const double weight = options.drop_below.value_or(0); file.drops_more(options)) {
    graph = with_edges_if(graph, [&, inverted = file.inverted()](Arc arc) {
      return inverted ? weight <= 0 || graph.length(arc) < 1 / weight : graph.length(arc) > weight;
    });
  }
  graph = adapted(graph, options, options.invert_weights && !file.inverted());
  if (file.serves_as_it_is(options)) loaded.facts = file.facts(options);
  loaded.reading.set("file_format", "betwixt-graph");
  notes.note("read {} as a graph file: {}", printable(path), size_in_words(graph));
  return loaded;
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

/// Unicode has several ways to write a letter such as é.
std::string in_one_form(std::string_view label) {
  std::string text(label);
  if (std::ranges::all_of(text, [](char c) { return static_cast<signed char>(c) > 0; }))
    return text;
  // A character of three bytes becomes at most 18.
  std::vector<utf8proc_int32_t> points(6 * text.size() + 1);
  const auto form = static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT);
  const auto count = utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                        std::ssize(text), points.data(), std::ssize(points), form);
  if (count < 0 || count >= std::ssize(points)) return text;
  utf8proc_reencode(points.data(), count, form);
  return reinterpret_cast<const char*>(points.data());
}

/// Labels are kept as they are, but two that look the same are more often a slip than two nodes.
void warn_of_lookalikes(const Labels& labels, const std::string& file, const Notes& notes) {
  NameTable plain;
  for (Node v = 0; v < labels.texts.size(); ++v) {
    std::string key = lower(in_one_form(labels.texts[v]));
    for (const std::string_view mark : {" ", "."}) {
      for (std::size_t at = 0; (at = key.find(mark, at)) != std::string::npos &&
                               (mark != "." || at + 1 == key.size());) {
        key.erase(at, mark.size());
      }
    }
    const Node earlier = plain.number(key);
    if (earlier == v) continue;
    const bool in_form = in_one_form(labels.texts[earlier]) == in_one_form(labels.texts[v]);
    return notes.warn("{}: labels such as {} and {} look alike, and are different nodes{}", file,
                      excerpt(labels.texts[earlier]), excerpt(labels.texts[v]),
                      in_form ? "; they differ only in their Unicode form" : "");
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
  if (!options.weighted) graph = graph.without_lengths();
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
  if (!graph.directed)
    return graph.with_arcs_of({true, graph.weighted, graph.offsets, graph.heads, graph.lengths});
  EdgeList list{graph.nodes(), false, graph.weighted, {}, {}};
  graph.each_edge([&](Node tail, Node head, Arc a) { list.add(tail, head, graph.length(a)); });
  return graph.with_arcs_of(build_graph(std::move(list)));
}

LoadedGraph read_text_graph(Input input, const ReadOptions& options, const Notes& notes) {
  TextStream text(std::move(input), options.text);
  GraphBuilder builder(text, options);
  const Format format = choose_format(builder);
  try {
    format.read(builder);
  } catch (const Error& error) {
    if (builder.remarks.advice.empty() || error.status() != Status::refused) throw;
    refuse("{}{}", error.what(), builder.remarks.advice);
  }
  if (format.is_table) read_side_tables(builder);
  return finish_reading(builder, format, notes);
}

LoadedGraph finish_reading(GraphBuilder& builder, const Format& format, const Notes& notes,
                           std::optional<Labels> known) {
  const TextStream& text = builder.text;
  Cleaning cleaning;
  LoadedGraph loaded{builder.finish(cleaning, std::move(known)), {}, {}};
  loaded.reading.set("file_format", std::string(format.name));
  loaded.reading.set("loops_dropped", cleaning.loops);
  loaded.reading.set("repeats_merged", cleaning.repeats);
  notes.note("read {} as {}{}: {}, {} dropped, {} merged", text.name(), format.title,
             builder.remarks.details.empty() ? "" : " (" + builder.remarks.details + ")",
             size_in_words(loaded.network.graph), counted(cleaning.loops, "loop"),
             counted(cleaning.repeats, "repeat"));
  if (format.is_table)
    warn_of_lone_edges(loaded.network.graph, text.name(), builder.options, notes);
  text.note_encoding(notes);
  warn_of_stray_words(loaded.network.labels, text.name(), notes);
  warn_of_lookalikes(loaded.network.labels, text.name(), notes);
  loaded.has_unused_weights = builder.remarks.has_unused_weights;
  builder.remarks.tell(text.name(), notes);
  return loaded;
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
  select_part(network, options, loaded.left_out, notes);
  network.graph.inverted = inverts(path, options);
  if (loaded.facts.empty()) {
    loaded.facts = describe(network, path, loaded.left_out);
    // Even a count of 0 tells this graph from one that was read before zones were heeded.
    if (loaded.reading.text("file_format") == "tntp")
      loaded.facts.set("zones", network.graph.zones.size());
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
  options.through_zones |= !facts.has("zones");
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
