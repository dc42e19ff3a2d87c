#include "cli/shared_options.hpp"

#include <cmath>
#include <filesystem>

#include "io/formats/formats.hpp"
#include "paths/select.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const auto index = parse_count(text.substr(0, slash));
  const auto count =
      slash == std::string::npos ? std::nullopt : parse_count(text.substr(slash + 1));
  if (!index || !count || *index >= *count || *count > 1'000'000) {
    refuse("--shard must be I/N with I from 0 to N-1 and N up to 1,000,000, such as 0/8, not {}",
           excerpt(text));
  }
  return {*index, *count};
}

double parse_rank_timeout(const Arguments& arguments) {
  if (is_one_of(lower(arguments.text("rank-timeout")), {"0", "0s", "0m", "0h", "0d"}))
    return INFINITY;
  const double seconds = arguments.seconds("rank-timeout");
  if (seconds < 0.5) refuse("--rank-timeout must be at least 0.5s, or 0 for never");
  return seconds;
}

TeamSize parse_team(const std::string& text) {
  if (lower(text) == "host") return {.host = true};
  const std::uint64_t ranks = parse_count(text).value_or(0);
  if (ranks == 0)
    refuse("--team must be a number of ranks from 1 on, or host, not {}", excerpt(text));
  return {.ranks = ranks};
}

}  // namespace

OptionGroup graph_options() {
  return {
      "Reading the graph",
      {{"format", "NAME", join(format_names(), ", ") + " (default: by the content and the name)"},
       {"columns", "A,B", "the two columns of nodes, by name or by number from 1"},
       {"sheet", "NAME|N", "the sheet of a workbook, or the matrix of a DL file"},
       {"delimiter", "C", "what separates the fields of a table: one character, tab or space"},
       {"skip-rows", "N", "leave out the first N rows of a table"},
       {"encoding", "NAME", "of the text, such as windows-1251 or shift_jis"},
       {"directed", "", "read edges as arcs, whatever the file says"},
       {"undirected", "", "ignore direction, whatever the file says"},
       {"direction-column", "NAME|N",
        "in each row, 1 is one arc, 0 is both, and -1 is the reverse arc"},
       {"weighted", "", "use the file's weights as lengths"},
       {"weight-column", "NAME|N", "take the weights from this column or attribute"},
       {"reverse-weight-column", "NAME|N",
        "the length of the opposite arc; a negative or blank length is then no arc"},
       {"abs-weights", "", "take the absolute values of the weights"},
       {"invert-weights", "", "weights are strengths; the length is 1/weight"},
       {"min-weight", "W", "raise smaller weights to W"},
       {"drop-below", "W", "leave out the edges whose weight is at most W"},
       {"merge-edges", "HOW",
        "min, max, sum or count: the weight of a repeated edge (default: the shortest length)"},
       {"decimal", "MARK", "comma or point: whether a weight of 1,200 is 1.2 or 1200"},
       {"header", "", "the first row names the columns"},
       {"no-header", "", "the first row is an edge"},
       {.name = "without-node",
        .value = "LABEL",
        .help = "leave out this node; may be given several times",
        .repeats = true},
       {"without-nodes", "FILE", "leave out these nodes, one label on each line"},
       {"without-edges", "FILE", "leave out these edges, two labels on each line"},
       {"zones", "FILE", "nodes at which paths may start and end, but which they may not pass"},
       {"through-zones", "", "let paths pass through zones, such as those of a TNTP file"},
       {"largest-component", "", "keep only the largest (weak) component"},
       {"drop-isolated", "", "drop the nodes that have no edge"}}};
}

ReadOptions read_options(const Arguments& arguments) {
  const auto either = [&](const std::string& yes, const std::string& no) {
    arguments.exclude(yes, no);
    return arguments.has(yes) || arguments.has(no) ? std::optional(arguments.has(yes))
                                                   : std::nullopt;
  };
  ReadOptions options{
      .format =
          arguments.has("format") ? std::string(format_named(arguments.text("format")).name) : "",
      .directed = either("directed", "undirected"),
      .weighted = arguments.has("weighted"),
      .weight_column = arguments.text("weight-column"),
      .invert_weights = arguments.has("invert-weights"),
      .min_weight =
          arguments.has("min-weight") ? arguments.real("min-weight", min_weight_range) : 0,
      .header = either("header", "no-header"),
      .largest_component = arguments.has("largest-component"),
      .drop_isolated = arguments.has("drop-isolated"),
      .columns = arguments.text("columns"),
      .sheet = arguments.text("sheet"),
      .merge_edges = arguments.text("merge-edges"),
      .drop_below = arguments.has("drop-below")
                        ? std::optional(arguments.real("drop-below", drop_below_range))
                        : std::nullopt,
      .decimal = arguments.text("decimal"),
      .text = {arguments.text("encoding"), arguments.text("delimiter"),
               arguments.has("skip-rows") ? std::optional(arguments.count("skip-rows", 0))
                                          : std::nullopt,
               arguments.has_tables()},
      .direction_column = arguments.text("direction-column"),
      .reverse_weight_column = arguments.text("reverse-weight-column"),
      .abs_weights = arguments.has("abs-weights"),
      .without_nodes = arguments.text("without-nodes"),
      .without_node = arguments.text("without-node"),
      .without_edges = arguments.text("without-edges"),
      .zones = arguments.text("zones"),
      .through_zones = arguments.has("through-zones")};
  options.settle();
  return options;
}

Option output_option(const std::string& help) {
  return {"output", "FILE", help, "", 'o'};
}

Option export_option() {
  return {"export", "FILE", "also write what export would: .csv, .tsv, .xlsx, .graphml or .gexf"};
}

Option force_option() {
  return {"force", "", "replace an existing output"};
}

Option json_option() {
  return {"json", "", "print JSON"};
}

std::string graph_name(const std::string& path) {
  if (path == "-") return "stdin";
  const std::string name = unpacked_name(path);
  // KONECT's files are named out.<network>.
  if (name.starts_with("out.") && name.size() > 8) return name.substr(4);
  return std::filesystem::path(name).stem().string();
}

OptionGroup run_flags() {
  return {
      "Running",
      {output_option("the result (default: GRAPH.COMMAND.h5 in the current folder)"),
       export_option(),
       {"force", "", "start afresh: replace an existing output and discard its checkpoint"},
       {"seed", "N", "the seed of all random choices", "1"},
       {"threads", "N",
        "workers in each rank (default: all the cores that it may use, but at most "
        "SLURM_CPUS_PER_TASK; under mpirun or srun, "
        "SLURM_CPUS_PER_TASK or 1)"},
       {"layout", "NAME",
        "replicated: a copy of the graph on each host; partitioned: a part on each rank",
        "replicated"},
       {"team", "N|host",
        "for --layout partitioned: each team of N ranks, or each host, holds the graph once and "
        "takes its own work (default: all ranks)"},
       {"memory", "SIZE",
        "the most that each rank may use with all its threads, such as 400M (default: what "
        "the host or the job has room for)"},
       {"dry-run", "", "time a few units, predict time and memory, and write nothing"},
       {"checkpoint-every", "TIME",
        "how often to save the work; TIME is 90s, 15m, 2h or D-HH:MM:SS", "15m"},
       {"walltime", "TIME", "save the work and exit with status 75 before this time is up"},
       {"rank-timeout", "TIME",
        "how long a rank may be silent before the others save their work and exit with status 75; "
        "0 for never",
        "10m"},
       {"shard", "I/N", "do share I of N, counted from 0, and write a part for merge"},
       {"plan", "FILE",
        "for a shard: follow the plan in this part or .ckpt.plan, so as to merge with parts "
        "from another "
        "version"},
       {"plan-only", "",
        "prepare the graph once for all shards: write their --plan as the output, and stop"},
       {"simd", "NAME", "avx512, avx2, sse4 or scalar", "auto"},
       {"lanes", "N",
        "sources in a batch: 1, 2, 4, 8, 16, 32 or 64 (default: by the graph and the memory)"},
       {"force-method", "NAME",
        "for tests and benchmarks: find the shortest paths by this method, and not by the one that "
        "is "
        "predicted to be fastest. It is one of " +
            method_names()},
       {"piece-size", "SIZE", "the largest message between ranks", "64M"}}};
}

unsigned threads_from(const Arguments& arguments, bool by_launcher) {
  if (!arguments.has("threads")) return default_threads(by_launcher);
  return static_cast<unsigned>(arguments.count("threads", 1, max_threads));
}

RunOptions run_options(const Arguments& arguments, const std::string& command, bool by_launcher) {
  RunOptions options{
      .output = arguments.text("output"),
      .exported = arguments.text("export"),
      .force = arguments.has("force"),
      .dry_run = arguments.has("dry-run"),
      .plan_only = arguments.has("plan-only"),
      .partitioned = arguments.choice("layout", {"replicated", "partitioned"}) == "partitioned",
      .team = arguments.has("team") ? parse_team(arguments.text("team")) : TeamSize(),
      .by_launcher = by_launcher,
      .threads = threads_from(arguments, by_launcher),
      .memory = arguments.has("memory") ? arguments.bytes("memory") : 0,
      .simd = arguments.text("simd"),
      .checkpoint_every = arguments.seconds("checkpoint-every"),
      .walltime = arguments.has("walltime") ? arguments.seconds("walltime") : 0,
      .rank_timeout = parse_rank_timeout(arguments),
      .sharded = arguments.has("shard"),
      .plan = arguments.text("plan")};
  if (arguments.has("lanes")) {
    options.lanes = static_cast<unsigned>(
        std::stoul(arguments.choice("lanes", {"1", "2", "4", "8", "16", "32", "64"})));
  }
  if (arguments.has("force-method"))
    find_method(options.forced_method = arguments.text("force-method"));
  if (options.sharded) options.shard = parse_shard(arguments.text("shard"));
  if (!options.sharded) arguments.forbid({"plan"}, "a run without --shard");
  if (arguments.has("team") && !options.partitioned) refuse("--team needs --layout partitioned");
  if (options.plan_only) arguments.forbid({"shard", "dry-run", "export"}, "--plan-only");
  if (options.sharded) arguments.forbid({"export"}, "a shard; give it to merge");
  if (options.output.empty()) {
    const Shard shard = options.shard;
    options.output =
        fmt::format("{}.{}{}.h5", graph_name(arguments.operands.at(0)), command,
                    options.sharded     ? fmt::format(".shard-{}-of-{}", shard.index, shard.count)
                    : options.plan_only ? ".plan"
                                        : "");
  }
  return options;
}

}  // namespace betwixt
