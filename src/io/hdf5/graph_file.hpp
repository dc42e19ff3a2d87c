// The program's own graph file: adjacency lists that load at disk speed, whole or by parts.
#pragma once

#include "graph/facts.hpp"
#include "graph/partition.hpp"
#include "io/hdf5/reader.hpp"
#include "io/hdf5/writer.hpp"
#include "io/read_options.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// The lists of one part of a graph, whose arcs start at `first_arc`; or of all of it.
void write_adjacency(Hdf5Writer& file, const Graph& graph, Arc first_arc = 0,
                     bool last_part = true);

/// A result whose graph was never in a file holds it too, and serves as its graph file.
bool is_result_with_graph(const Hdf5Reader& file);
/// The facts of a graph, with what else GraphFile needs.
Attributes facts_to_store(const Network& network, Attributes facts);

/// `extra` may add to the file before it is closed.
void write_graph_file(const std::string& path, bool replace, const Network& network,
                      const Attributes& facts, const std::function<void(Hdf5Writer&)>& extra = {});

class GraphFile {
 public:
  explicit GraphFile(const std::string& path);
  /// The graph inside another kind of file.
  explicit GraphFile(Hdf5Reader file);

  /// Whether its lengths were made with --invert-weights, which is then not applied again.
  [[nodiscard]] bool inverted() const { return stored_.flag("read_invert_weights"); }
  /// Refuses options that ask for what it lacks, notes unused weights, and repeats its warnings.
  void check(const ReadOptions& options, const Notes& notes) const;
  /// Whether the options leave the stored graph as it is, apart from ignoring its lengths.
  [[nodiscard]] bool serves_as_it_is(const ReadOptions& options) const;
  /// Whether the options' drop_below is above that of the import.
  [[nodiscard]] bool drops_more(const ReadOptions& options) const;
  /// The facts of the graph that such options give.
  [[nodiscard]] Attributes facts(const ReadOptions& options) const;

  [[nodiscard]] Network read_whole() const;
  /// Parts with about the same number of nodes and arcs together.
  [[nodiscard]] Partition divide(std::size_t parts) const;
  /// The lists and labels of the nodes from `first` up to `end`.
  [[nodiscard]] Network read_part(Node first, Node end, bool with_lengths) const;

 private:
  Hdf5Reader file_;
  Attributes stored_;
};

}  // namespace betwixt
