#include "io/hdf5/graph_file.hpp"

#include "io/hdf5/warnings.hpp"
#include "io/output_file.hpp"
#include "io/text/table.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

const std::string offsets_path = "/adjacency/offsets";
const std::string heads_path = "/adjacency/heads";
const std::string lengths_path = "/adjacency/lengths";
const std::string zones_path = "/adjacency/zones";

Hdf5Reader open_graph_file(const std::string& path) {
  Hdf5Reader file(path);
  if (!is_result_with_graph(file)) file.expect({graph_format}, "a graph");
  return file;
}

/// Checksums catch damage. This catches a file that another program has changed.
bool is_sound(const Graph& rows, Node first, std::uint64_t nodes) {
  const auto is_set = [&](std::span<const Node> list) {
    return std::ranges::adjacent_find(list, std::greater_equal()) == list.end() &&
           (list.empty() || list.back() < nodes);
  };
  for (Node v = 0; v < rows.nodes(); ++v) {
    if (!is_set(rows.neighbours(v)) || rows.has_arc(v, first + v)) return false;
  }
  return is_set(rows.zones) && std::ranges::all_of(rows.lengths, [](double length) {
           return length > 0 && std::isfinite(length);
         });
}

}  // namespace

void write_adjacency(Hdf5Writer& file, const Graph& graph, Arc first_arc, bool last_part) {
  Buffer<Arc> offsets(graph.offsets.first(std::size_t{graph.nodes()} + (last_part ? 1 : 0)));
  for (Arc& offset : offsets) offset += first_arc;
  file.column<Arc>(offsets_path, offsets);
  file.column(heads_path, graph.heads);
  if (graph.weighted) file.column(lengths_path, graph.lengths);
  if (!graph.zones.empty()) file.whole_column<Node>(zones_path, graph.zones);
}

bool is_result_with_graph(const Hdf5Reader& file) {
  return file.format() == result_format && file.has(offsets_path);
}

Attributes facts_to_store(const Network& network, Attributes facts) {
  const Graph& graph = network.graph;
  if (graph.inverted) facts.set("read_invert_weights", true);
  if (graph.weighted) {
    facts.set("fingerprint_without_weights", fingerprint(graph.without_lengths(), network.labels));
  }
  return facts;
}

void write_graph_file(const std::string& path, bool replace, const Network& network,
                      const Attributes& facts, const std::function<void(Hdf5Writer&)>& extra) {
  PendingFile pending(path);
  Hdf5Writer file(pending.temporary(), path, graph_format, {},
                  network.graph.zones.empty() ? 1 : format_version(graph_format));
  file.attributes("/graph", facts_to_store(network, facts));
  file.labels(network.labels);
  write_adjacency(file, network.graph);
  if (extra) extra(file);
  file.close();
  pending.commit(replace);
}

GraphFile::GraphFile(const std::string& path) : GraphFile(open_graph_file(path)) {}

GraphFile::GraphFile(Hdf5Reader file)
    : file_(std::move(file)), stored_(file_.attributes("/graph")) {
  const std::uint64_t nodes = stored_.count("nodes");
  if (nodes == 0 || nodes > max_nodes || file_.size(offsets_path) != nodes + 1)
    file_.damaged(offsets_path);
}

void GraphFile::check(const ReadOptions& options, const Notes& notes) const {
  const std::string name = printable(file_.path());
  const ReadOptions imported = ReadOptions::stored(stored_);
  const auto refuse_if_new = [&](const std::string& wanted, const std::string& had,
                                 const std::string& option) {
    if (wanted.empty() || wanted == had) return;
    refuse("{}: a graph file no longer has its table's rows and columns; give {} to its import",
           name, option);
  };
  // Without direction, opposite arcs would be repeats.
  const bool has_new_repeats = stored_.flag("directed") && options.directed == false;
  refuse_if_new(options.merge_edges, has_new_repeats ? "" : imported.merge_edges,
                worded("`merge_edges`"));
  if (options.drop_below && options.drop_below < imported.drop_below) {
    notes.warn("{}: its import already left out the weights of at most {}", name,
               imported.drop_below.value_or(0));
  }
  refuse_if_new(options.columns, imported.columns, worded("`columns`"));
  refuse_if_new(options.sheet, imported.sheet, worded("`sheet`"));
  refuse_if_new(options.direction_column, imported.direction_column, worded("`direction_column`"));
  refuse_if_new(options.reverse_weight_column, imported.reverse_weight_column,
                worded("`reverse_weight_column`"));
  if (file_.format() == graph_format) repeat_warnings(read_warnings(file_), file_.path(), notes);
  if ((options.weighted || drops_more(options)) && !stored_.flag("weighted")) {
    refuse("{}: weights were asked for, and the file has none; import it with `weighted`", name);
  }
  if (!options.weighted && stored_.flag("weighted")) {
    notes.note("{}: its weights were not used; {}", name,
               inverted() ? worded("`weighted` uses them") : how_to_use_weights());
  }
  if (!options.weight_column.empty() && options.weight_column != imported.weight_column) {
    notes.warn(
        "{}: it has only the weights that its import took{}, so `weight_column` {} has no effect",
        name, imported.weight_column.empty() ? "" : " from " + excerpt(imported.weight_column),
        excerpt(options.weight_column));
  }
  if (options.weighted && inverted()) {
    notes.note("{}: its weights were inverted at import, and are used as they are", name);
  }
}

bool GraphFile::drops_more(const ReadOptions& options) const {
  return options.drop_below > ReadOptions::stored(stored_).drop_below;
}

bool GraphFile::serves_as_it_is(const ReadOptions& options) const {
  return !drops_more(options) && !options.has_lists() &&
         (!options.through_zones || !file_.has(zones_path)) &&
         options.directed.value_or(stored_.flag("directed")) == stored_.flag("directed") &&
         (!options.invert_weights || inverted()) &&
         (options.min_weight == 0 ||
          options.min_weight == ReadOptions::stored(stored_).min_weight) &&
         (!options.largest_component || stored_.count("components") == 1) &&
         (!options.drop_isolated || stored_.count("isolated") == 0);
}

Attributes GraphFile::facts(const ReadOptions& options) const {
  Attributes facts;
  for (const auto& [name, value] : stored_) {
    if (!name.starts_with("read_") && !name.starts_with("fingerprint_")) facts.set(name, value);
  }
  facts.set("source", source_name(file_.path()));
  if (!options.weighted && stored_.flag("weighted")) {
    facts.set("fingerprint", stored_.text("fingerprint_without_weights"));
    facts.set("weighted", false);
  }
  options.store(facts);
  return facts;
}

Network GraphFile::read_whole() const {
  Network network =
      read_part(0, static_cast<Node>(stored_.count("nodes")), stored_.flag("weighted"));
  if (network.fingerprint() != stored_.text("fingerprint")) {
    refuse("{} is damaged: the graph does not match its fingerprint", printable(file_.path()));
  }
  network.graph.inverted = inverted();
  return network;
}

Partition GraphFile::divide(std::size_t parts) const {
  const std::uint64_t nodes = stored_.count("nodes");
  const auto offset = [&](std::uint64_t v) { return file_.read<Arc>(offsets_path, v, 1)[0]; };
  const std::uint64_t load = nodes + offset(nodes);
  Partition partition{{0}, {0}};
  // The offsets are read once, a piece at a time.
  constexpr std::uint64_t piece = 1U << 20U;
  for (std::uint64_t first = 0; first <= nodes; first += piece) {
    const auto offsets = file_.read<Arc>(offsets_path, first, std::min(piece, nodes + 1 - first));
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      while (partition.node_bounds.size() <= parts &&
             (first + i + offsets[i]) * parts >= load * partition.node_bounds.size()) {
        partition.node_bounds.push_back(static_cast<Node>(first + i));
        partition.arc_bounds.push_back(offsets[i]);
      }
    }
  }
  if (partition.nodes() != nodes) file_.damaged(offsets_path);
  return partition;
}

Network GraphFile::read_part(Node first, Node end, bool with_lengths) const {
  Buffer<Arc> offsets = file_.read<Arc>(offsets_path, first, std::uint64_t{end} - first + 1);
  const Arc first_arc = offsets[0];
  if (!std::ranges::is_sorted(offsets) || offsets[end - first] > file_.size(heads_path)) {
    file_.damaged(offsets_path);
  }
  for (Arc& offset : offsets) offset -= first_arc;
  const Arc arcs = offsets[end - first];
  Graph graph{stored_.flag("directed"), with_lengths, std::move(offsets),
              file_.read<Node>(heads_path, first_arc, arcs),
              with_lengths ? file_.read<double>(lengths_path, first_arc, arcs) : Buffer<double>()};
  if (file_.has(zones_path)) graph.zones = file_.read<Node>(zones_path);
  graph.left_out = static_cast<Node>(split_list(left_out_in(stored_)).size());
  if (!is_sound(graph, first, stored_.count("nodes"))) file_.damaged("/adjacency");
  return {graph, file_.read_labels(first, end - first)};
}

}  // namespace betwixt
