#include <sys/stat.h>

#include <memory>

#include "cli/commands.hpp"
#include "cli/flags.hpp"
#include "cli/json.hpp"
#include "cli/located.hpp"
#include "cli/outputs.hpp"
#include "cli/quality.hpp"
#include "cli/terminal.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

struct SparsifyArguments {
  std::string graph;
  Destinations to;
  bool quality = false;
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

Json report_of(const GraphFile& file, const Result& result, double read_ms, double write_ms) {
  Json times = {{"read", read_ms}};
  times.update(to_json(result.time_ms));
  times["write"] = write_ms;
  Json report = {{"nodes", file.graph.node_count()},
                 {"edges", file.graph.edge_count()},
                 {"components", result.components},
                 {"tree_edges", result.tree_edges.size()},
                 {"recovered_edges", result.recovered_edges.size()},
                 {"rule", to_string(result.rule)},
                 {"algorithm", to_string(result.algorithm)},
                 {"backend", to_string(result.backend)},
                 {"threads", result.threads},
                 {"time_ms", times}};
  if (result.device) report["device"] = to_json(*result.device);
  if (result.condition) report["condition"] = *result.condition;
  return with_messages(report, joined({warnings_of(file), result.messages}));
}

void say_result(const GraphFile& file, const Result& result) {
  say("kept " + std::to_string(result.tree_edges.size() + result.recovered_edges.size()) + " of " +
      counted(file.graph.edge_count(), "edge") + ": " + std::to_string(result.tree_edges.size()) +
      " in the tree of " + counted(result.components, "component") + ", " +
      std::to_string(result.recovered_edges.size()) + " recovered");
  if (result.condition) say("  estimated relative condition number " + rounded(*result.condition));
  say(std::string("  ") + to_string(result.rule) + " rule, " + to_string(result.algorithm) +
      " on " + to_string(result.backend) + ", " +
      counted(static_cast<std::size_t>(result.threads), "thread") + ", " +
      rounded(result.time_ms.sparsify) + " ms");
  if (result.device) {
    say("  starting the GPU took " + rounded(result.device->startup_ms) + " ms, of which " +
        rounded(result.device->startup_wait_ms) + " ms are in that time");
  }
  say_notes(prefixed("note: ", result.messages));
}

void run(SparsifyArguments& arguments) {
  arguments.read.graph.threads = arguments.write.threads = arguments.options.threads;
  Outputs outputs(arguments.to, arguments.write.format);

  Workspace workspace;
  workspace.prepare(arguments.options, guess_edges(arguments.graph));
  GraphFile file;
  const double read_ms = milliseconds_of(
      [&] { file = read_with_progress(arguments.graph, arguments.read, arguments.to.quiet); });
  Result result = with_progress("sparsifying", arguments.to.quiet, [&] {
    return located_in(file, [&] { return sparsify(file.graph, arguments.options, workspace); });
  });
  result.time_ms.sparsify += milliseconds_of([&] { workspace.release_memory(); });
  std::optional<Quality> measured;
  if (arguments.quality) {
    measured = quality(file.graph,
                       result.weights.empty()
                           ? file.graph.subgraph(result.kept_edges())
                           : file.graph.with_weights(result.kept_edges(), result.weights),
                       {arguments.options.threads, arguments.options.seed});
  }
  arguments.write.weights = result.weights;
  const double write_ms =
      milliseconds_of([&] { outputs.write_graph(file, result.kept_edges(), arguments.write); });
  Json report = report_of(file, result, read_ms, write_ms);
  if (measured) report["quality"] = to_json(*measured);
  outputs.commit(report);

  if (arguments.to.quiet) {
    if (!result.weights.empty() && arguments.write.format == Format::pairs)
      outputs.say_written("the edges alone");
    return;
  }
  say_what_was_read(file);
  say_result(file, result);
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
  add_seed_flag(command, options.seed);
  command.flag("--quality", arguments->quality, "Measure the result, as lgrass quality does");
  command.choice("--algorithm", choices(Algorithm()), options.algorithm,
                 "How the result is computed. Default: fast");
  add_threads_flag(command, options.threads);
  command.choice("--backend", choices(Backend()), options.backend,
                 "Where all but the marking runs. Default: cpu");
  add_device_flags(command, options);
  command.option("--report", "FILE.json", into_text(arguments->to.report),
                 "Write counts and times");
  command.flag("-q,--quiet", arguments->to.quiet, "Print nothing but errors");
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
