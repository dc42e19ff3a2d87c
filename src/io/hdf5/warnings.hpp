// The warnings that a file keeps, so that whoever opens it sees them too.
#pragma once

#include "engine/result.hpp"
#include "io/hdf5/reader.hpp"
#include "io/hdf5/writer.hpp"

namespace betwixt {

void write_warnings(Hdf5Writer& file, const Warnings& warnings);
/// Printable. There is one more if an earlier version made the file from TNTP, and so ignored its
/// zones.
Warnings read_warnings(const Hdf5Reader& file);

}  // namespace betwixt
