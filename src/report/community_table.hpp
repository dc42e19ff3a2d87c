// Communities, as a table for people.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "report/text_table.hpp"

namespace betwixt {

/// The largest `count`, each with so many `members`: those of highest degree.
TextTable community_table(const Result& result, std::uint64_t count, std::size_t members);

}  // namespace betwixt
