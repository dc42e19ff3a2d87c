// The options that are tables: from the user's files, and to and from the part of a shard.
#pragma once

#include <map>

#include "io/hdf5/reader.hpp"
#include "io/hdf5/writer.hpp"
#include "jobs/problem.hpp"
#include "measures/parameters.hpp"

namespace betwixt {

struct TableFile {
  std::string path;
  std::string column;  ///< may be empty

  /// From FILE or FILE:COLUMN. A file whose own name has a colon goes first.
  static TableFile named(const std::string& word);
};

/// Collective. Gives the root's parameters the table in each of the `files`, which are by the names
/// of their fields. `decimal` is as in ReadOptions.
void read_tables(const std::vector<TypedField>& fields,
                 const std::map<std::string, TableFile>& files, const std::string& decimal,
                 const Problem& problem, const Communicator& world, const Notes& notes,
                 Parameters& parameters);

/// Collective, for the ranks that write a file together.
void store_tables(Hdf5Writer& file, const std::vector<TypedField>& fields,
                  const Parameters& parameters);
void load_tables(const Hdf5Reader& file, const std::vector<TypedField>& fields,
                 Parameters& parameters);

}  // namespace betwixt
