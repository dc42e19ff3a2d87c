// The options that are tables: from the user's files, and to and from the part of a shard.
#pragma once

#include "io/hdf5/reader.hpp"
#include "io/hdf5/writer.hpp"
#include "io/pairs/table_file.hpp"
#include "jobs/problem.hpp"
#include "measures/parameters.hpp"

namespace betwixt {

struct TableFiles {
  std::vector<std::pair<TypedField, TableFile>> files;
  ReadOptions reading;  ///< as in TableBuilderOptions

  /// `word` is as the user gave it. A list of nodes has no columns to choose from.
  void add(const TypedField& field, const std::string& word) {
    files.emplace_back(field, field.type == TypedField::Type::nodes ? TableFile{word, ""}
                                                                    : TableFile::named(word));
  }
};

/// For a graph with these labels and facts.
Tables read_tables(const TableFiles& given, const Labels& labels, const Attributes& facts,
                   const Notes& notes);
/// Collective, and empty but on the root.
Tables read_tables(const TableFiles& given, const Problem& problem, const Communicator& world,
                   const Notes& notes);

/// Collective, for the ranks that write a file together.
void store_tables(Hdf5Writer& file, const std::vector<TypedField>& fields,
                  const Parameters& parameters);
void load_tables(const Hdf5Reader& file, const std::vector<TypedField>& fields,
                 Parameters& parameters);

}  // namespace betwixt
