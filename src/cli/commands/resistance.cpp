#include "lgrass/resistance.hpp"

#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/located.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

struct ResistanceArguments {
  std::string graph;
  std::optional<std::string> pairs;
  std::optional<double> epsilon;
  Destinations to;
  ReadOptions read;
  ResistanceOptions options;
};

void run(ResistanceArguments& arguments) {
  if (arguments.graph == "-" && arguments.pairs == "-")
    throw OptionError("only one of the two can be standard input");
  if (arguments.pairs && arguments.epsilon)
    throw OptionError(
        "--epsilon is for the estimates of all edges, and --pairs gives exact values");
  ResistanceOptions& options = arguments.options;
  options.epsilon = arguments.epsilon.value_or(options.epsilon);
  arguments.read.graph.threads = options.threads;
  Outputs outputs(arguments.to);
  const GraphFile file = read_with_progress(arguments.graph, arguments.read, arguments.to.quiet);
  const PairsFile asked =
      arguments.pairs ? read_pairs(*arguments.pairs, file) : PairsFile{pairs_of(file.graph), {}};
  const auto find = [&] {
    return arguments.pairs ? resistances(file.graph, asked.pairs, options)
                           : edge_resistances(file.graph, options);
  };
  const Resistances found =
      with_progress("solving", arguments.to.quiet, [&] { return located_in(file, find); });
  write_resistances(outputs.result(), asked.pairs, found.values, file.labels);
  const Messages notes =
      joined({warnings_of(file), prefixed("pairs: ", asked.messages), found.messages});
  outputs.commit(with_messages(with_backend({{"nodes", file.graph.node_count()},
                                             {"edges", file.graph.edge_count()},
                                             {"pairs", asked.pairs.size()},
                                             {"epsilon", or_null(found.epsilon)},
                                             {"solves", found.solves},
                                             {"in_doubt", found.is_in_doubt}},
                                            found),
                               notes));
  if (!arguments.to.quiet) {
    say(counted(asked.pairs.size(), "resistance") + " from " + counted(found.solves, "solve") +
        (found.epsilon
             ? "; with a chance of 99%, each is within a share of " + rounded(*found.epsilon)
             : ", to the solver's accuracy"));
    say_device(found.device);
    say_notes(notes);
  } else if (found.is_in_doubt) {
    say_notes(found.messages);
  }
}

}  // namespace

void add_resistance(Command& program) {
  const auto arguments = std::make_shared<ResistanceArguments>();
  Command command =
      program.subcommand("resistance", "Write effective resistances, of pairs or of every edge");
  command.argument("GRAPH", arguments->graph, "A file in any format; its weights are conductances");
  command.option("--pairs", "FILE", into_text(arguments->pairs),
                 "Two labels in each row. Default: every edge");
  command.option("-o,--output", "FILE", into_text(arguments->to.result),
                 "Default: standard output");
  command.option("--epsilon", "E", into_real(arguments->epsilon, 0, 1),
                 "The relative error that no edge's estimate should pass. Default: 0.3");
  command.option("--tolerance", "T", into_real(arguments->options.tolerance, 0, 1),
                 "Exact values are within 100 times it. Default: 1e-8");
  add_seed_flag(command, arguments->options.seed);
  add_threads_flag(command, arguments->options.threads);
  add_backend_flags(command, arguments->options, "the solves and the probes run");
  command.option("--report", "FILE.json", into_text(arguments->to.report), "Write counts");
  command.flag("-q,--quiet", arguments->to.quiet,
               "Print nothing but errors, and any doubt about the answer");
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
