#include <sys/stat.h>

#include <cstdlib>
#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/commands/quality.hpp"
#include "cli/flags.hpp"
#include "cli/json.hpp"
#include "cli/located.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "lgrass/passes.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

struct SparsifyArguments {
  std::string graph;
  Destinations to;
  bool quality = false;
  std::size_t memory = 0;
  ReadOptions read;
  Options options;
  WriteOptions write;
};

template <class Step>
double milliseconds_of(const Step& step) {
  const auto start = std::chrono::steady_clock::now();
  step();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

// A pipe has no size, and an edge takes about this much of a file.
std::size_t guess_edges(const std::string& path) {
  constexpr std::size_t kBytesPerEdge = 20;
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? static_cast<std::size_t>(status.st_size) / kBytesPerEdge
                                          : 0;
}

Json report_of(const Streamed& run, double read_ms, double write_ms) {
  const auto& [file, result, edges, passes] = run;
  Json times = {{"read", read_ms}};
  times.update(to_json(result.time_ms));
  times["write"] = write_ms;
  Json report = {{"nodes", file.graph.node_count()},
                 {"edges", edges},
                 {"components", result.components},
                 {"tree_edges", result.tree_edges.size()},
                 {"recovered_edges", result.recovered_edges.size()},
                 {"rule", to_string(result.rule)},
                 {"algorithm", to_string(result.algorithm)},
                 {"threads", result.threads},
                 {"time_ms", times}};
  if (passes > 0) report["passes"] = passes;
  if (result.condition) report["condition"] = *result.condition;
  return with_messages(with_backend(report, result), joined({warnings_of(file), result.messages}));
}

void say_input(const Streamed& run) {
  const GraphFile& file = run.sample;
  if (run.passes == 0) return say_what_was_read(file);
  say("read " + (file.info.path == "-" ? "standard input" : file.info.path) + " as " +
      file.info.describe_format() + " in " + std::to_string(run.passes) +
      " passes: " + counted(file.graph.node_count(), "node") + ", " + counted(run.edges, "edge") +
      ", thinned to " + std::to_string(file.graph.edge_count()));
  say_notes(file.messages());
}

// The rules that keep the weights lose most of every cut, which shows most on a dense graph.
void say_purpose(const Streamed& run) {
  constexpr std::size_t kDenseEdgesPerNode = 16;
  const Result& result = run.result;
  say(std::string("  that rule gives ") + row_of(choices(Rule()), result.rule).purpose);
  if (!result.weights.empty() || run.edges <= kDenseEdgesPerNode * run.sample.graph.node_count())
    return;
  const Graph& graph = run.sample.graph;
  double whole = 0;
  double kept = 0;
  for (NodeId node = 0; node < graph.node_count(); ++node) whole += graph.volume(node) / 2;
  for (const EdgeId edge : result.kept_edges()) kept += graph.edge(edge).weight;
  if (kept < whole / 2 && std::isfinite(whole))
    say("  the result has " + rounded(100 * kept / whole, 2) +
        "% of the graph's weight; for cuts, eigenvalues and clusters, use --rule reweighted");
}

void say_result(const Streamed& run) {
  const Result& result = run.result;
  say("kept " + std::to_string(result.tree_edges.size() + result.recovered_edges.size()) + " of " +
      counted(run.edges, "edge") + ": " + std::to_string(result.tree_edges.size()) +
      " in the tree of " + counted(result.components, "component") + ", " +
      std::to_string(result.recovered_edges.size()) + " recovered");
  if (result.condition) say("  estimated relative condition number " + rounded(*result.condition));
  say(std::string("  ") + to_string(result.rule) + " rule, " + to_string(result.algorithm) +
      " on " +
      (!result.device                 ? "cpu"
       : result.rule == Rule::contest ? "cuda"
                                      : "cpu and cuda") +
      ", " + counted(static_cast<std::size_t>(result.threads), "thread") + ", " +
      rounded(result.time_ms.sparsify) + " ms");
  say_purpose(run);
  say_device(result.device);
  say_notes(prefixed("note: ", result.messages));
}

Streamed read_and_sparsify(const SparsifyArguments& arguments, double& read_ms) {
  Streamed run;
  const bool quiet = arguments.to.quiet;
  if (arguments.options.rule == Rule::reweighted) {
    const double all_ms = milliseconds_of([&] {
      run = with_progress("sparsifying", quiet, [&] {
        return sparsify_file(arguments.graph, arguments.options, arguments.read, arguments.memory);
      });
    });
    read_ms = all_ms - run.result.time_ms.sparsify;
    return run;
  }
  // This program's kernels are the only ones, so CUDA may as well load all while the graph is read.
  setenv("CUDA_MODULE_LOADING", "EAGER", 0);
  Workspace workspace;
  workspace.prepare(arguments.options, guess_edges(arguments.graph));
  try {
    read_ms = milliseconds_of(
        [&] { run.sample = read_with_progress(arguments.graph, arguments.read, quiet); });
    run.result = with_progress("sparsifying", quiet, [&] {
      return located_in(run.sample,
                        [&] { return sparsify(run.sample.graph, arguments.options, workspace); });
    });
  } catch (const ResourceError& error) {
    if (arguments.options.algorithm == Algorithm::baseline) throw;
    throw ResourceError(
        error.message().wording +
        "; --rule reweighted reads a graph in passes, and needs memory only for its nodes");
  }
  run.result.time_ms.sparsify += milliseconds_of([&] { workspace.release_memory(); });
  run.edges = run.sample.graph.edge_count();
  return run;
}

void sparsify_command(SparsifyArguments& arguments) {
  if (arguments.memory > 0 && arguments.options.rule != Rule::reweighted)
    throw OptionError("--memory needs --rule reweighted; the other rules hold the whole graph");
  if (arguments.memory > 0 && arguments.quality)
    throw OptionError("--quality needs the whole graph, and so does not go with --memory");
  arguments.read.graph.threads = arguments.write.threads = arguments.options.threads;
  Outputs outputs(arguments.to, arguments.write.format);

  double read_ms = 0;
  Streamed run = read_and_sparsify(arguments, read_ms);
  const GraphFile& file = run.sample;
  Result& result = run.result;
  std::optional<Quality> measured;
  if (arguments.quality && run.passes > 0) {
    result.messages.push_back(
        {MessageCode::too_large, Severity::warning,
         "the graph does not fit in memory, so the quality was not measured"});
  } else if (arguments.quality) {
    measured = quality(file.graph,
                       result.weights.empty()
                           ? file.graph.subgraph(result.kept_edges())
                           : file.graph.with_weights(result.kept_edges(), result.weights),
                       {arguments.options.threads, arguments.options.seed});
  }
  arguments.write.weights = result.weights;
  const double write_ms =
      milliseconds_of([&] { outputs.write_graph(file, result.kept_edges(), arguments.write); });
  Json report = report_of(run, read_ms, write_ms);
  if (measured) report["quality"] = to_json(*measured);
  outputs.commit(report);

  if (arguments.to.quiet) {
    if (!result.weights.empty() && arguments.write.format == Format::pairs)
      outputs.say_written("the edges alone");
    return;
  }
  say_input(run);
  say_result(run);
  if (measured) {
    for (const std::string& line : describe(*measured)) say("  " + line);
  }
  outputs.say_written(arguments.to.result == "-" ? "standard output" : arguments.to.result);
}

}  // namespace

void add_sparsify(Command& program) {
  const auto arguments = std::make_shared<SparsifyArguments>();
  Options& options = arguments->options;
  Command command = program.subcommand("sparsify", "Write a sparse graph that stands in for GRAPH");
  command.argument("GRAPH", arguments->graph, "A file in any format, or - for standard input");
  add_output_flags(command, arguments->to.result, arguments->write.format);
  add_budget_flags(command, options.extra_edges, options.keep);
  command.choice("--rule", choices(Rule()), options.rule, "Which edges are kept. Default: contest");
  command.option(
      "--condition", "C", into_real(options.condition, 1),
      "Not for the contest rule: add edges until the relative condition number is at most C");
  const auto into_size = [&memory = arguments->memory](const std::string& text) {
    memory = parse_size(text).value_or(0);
    if (memory == 0) throw OptionError("'" + text + "' is not a size such as 512M or 2G");
  };
  command.option("--memory", "SIZE", into_size,
                 "For the reweighted rule: a limit such as 2G. A graph that needs more is read in "
                 "passes. Default: the memory that is free");
  add_seed_flag(command, options.seed);
  command.flag("--quality", arguments->quality, "Measure the result, as lgrass quality does");
  command.choice("--algorithm", choices(Algorithm()), options.algorithm,
                 "How the result is computed. Default: fast");
  add_threads_flag(command, options.threads);
  add_backend_flags(command, options, "the tree, the ranking and iterative solves run");
  command.option("--report", "FILE.json", into_text(arguments->to.report),
                 "Write counts and times");
  command.flag("-q,--quiet", arguments->to.quiet, "Print nothing but errors");
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { sparsify_command(*arguments); });
}

}  // namespace lgrass::cli
