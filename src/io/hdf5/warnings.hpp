// The warnings of a run, which its files keep for every later reader.
#pragma once

#include "io/hdf5/reader.hpp"
#include "io/hdf5/writer.hpp"
#include "support/notes.hpp"

namespace betwixt {

using Warnings = std::vector<std::string>;

/// Passes everything on to `notes`, and adds each new warning to a list that must outlive it.
Notes keeping_warnings(Notes notes, Warnings& kept);

void write_warnings(Hdf5Writer& file, const Warnings& warnings);
/// Printable.
Warnings read_warnings(const Hdf5Reader& file);
/// The files of earlier versions do not.
inline bool keeps_warnings(const Hdf5Reader& file) {
  return file.has("/warnings");
}

/// Each after the name of its file.
void repeat_warnings(const Warnings& warnings, const std::string& path, const Notes& notes);

}  // namespace betwixt
