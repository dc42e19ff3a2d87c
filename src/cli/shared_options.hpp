// Options that several commands share.
#pragma once

#include "cli/command.hpp"
#include "io/read_options.hpp"
#include "jobs/run_options.hpp"

namespace betwixt {

OptionGroup graph_options();
ReadOptions read_options(const Arguments& arguments);
Option output_option(const std::string& help);
Option export_option();
Option force_option();
Option json_option();

/// A graph file's name without its folders and endings, for the names of outputs.
std::string graph_name(const std::string& path);

/// The flags that say how to run a measure.
OptionGroup run_flags();
unsigned threads_from(const Arguments& arguments, bool by_launcher);
RunOptions run_options(const Arguments& arguments, const std::string& command, bool by_launcher);

}  // namespace betwixt
