// The highest-scoring nodes or edges of a result, or its largest communities, as tables for people.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "report/text_table.hpp"

namespace betwixt {

/// Ranked by `measure`, with the other measures and any error bars beside it. Ties break by label.
/// Steps of removal rank from the first.
/// Reads the result a piece at a time, so it need not fit in memory.
TextTable top_table(const Result& result, const std::string& measure, bool edges,
                    std::uint64_t count);

/// Whether chance, or work that is still to do, has a say in the numbers of a column.
bool is_estimated(const Result& result, const std::string& name);

/// Empty for a backbone of an earlier version, which has no scores. Its nodes then come by label.
std::string main_measure(const Result& result);

/// For a terminal: that table, or the communities, and what a run of removals has found.
std::string top_in_words(const Result& result, const std::string& measure, bool edges,
                         std::uint64_t count);

/// The largest `count`, each with so many `members`: those of highest degree.
TextTable community_table(const Result& result, std::uint64_t count, std::size_t members);

}  // namespace betwixt
