// Options that several commands share.
#pragma once

#include "cli/arguments.hpp"
#include "io/read_options.hpp"

namespace betwixt {

OptionGroup graph_options();
ReadOptions read_options(const Arguments& arguments);
Option output_option(const std::string& help);
Option force_option();
Option json_option();

/// A graph file's name without its folders and endings, for the names of outputs.
std::string graph_name(const std::string& path);

}  // namespace betwixt
