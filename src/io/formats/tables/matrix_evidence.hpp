// Whether the first rows of a table are those of a matrix.
#pragma once

#include "io/formats/tables/evidence.hpp"
#include "io/read_options.hpp"
#include "io/text/table_sample.hpp"

namespace betwixt {

Evidence evidence_of_matrix(const TableSample& sample, const ReadOptions& options);

}  // namespace betwixt
