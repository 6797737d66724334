#include "cli/commands/quality.hpp"

#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/located.hpp"
#include "cli/terminal.hpp"

namespace lgrass::cli {
namespace {

struct QualityArguments {
  std::string graph;
  std::string sparsifier;
  ReadOptions read;
  ReadOptions read_sparsifier;
  QualityOptions options;
  bool json = false;
};

void run(QualityArguments& arguments) {
  if (arguments.graph == "-" && arguments.sparsifier == "-") {
    throw OptionError("only one of the two can be standard input");
  }
  arguments.read.graph.threads = arguments.options.threads;
  arguments.read_sparsifier.graph = arguments.read.graph;
  // A sparsifier without a diagonal takes the graph's.
  if (arguments.read.graph.reading == Reading::matrix)
    arguments.read_sparsifier.graph.reading = Reading::automatic;
  const GraphFile graph = read_with_progress(arguments.graph, arguments.read, false);
  const GraphFile kept = read_with_progress(arguments.sparsifier, arguments.read_sparsifier, false);
  say_warnings(graph);
  say_warnings(kept);
  const Quality measured = quality(graph.graph, match_sparsifier(graph, kept), arguments.options);
  std::string text;
  for (const std::string& line : describe(measured)) text += line + "\n";
  OutputFile("-").write(arguments.json ? to_text(to_json(measured)) : text);
}

}  // namespace

Json to_json(const Quality& quality) {
  return with_messages({{"edges", quality.edges},
                        {"kept_edges", quality.kept_edges},
                        {"components", quality.components},
                        {"components_preserved", quality.components_preserved},
                        {"condition", or_null(quality.condition)},
                        {"iterations", or_null(quality.iterations)},
                        {"tree_stretch", or_null(quality.tree_stretch)},
                        {"factor_nonzeros", or_null(quality.factor_nonzeros)},
                        {"least", or_null(quality.least)},
                        {"greatest", or_null(quality.greatest)}},
                       quality.messages);
}

std::vector<std::string> describe(const Quality& quality) {
  const auto shown = [](std::optional<double> value, const char* otherwise) {
    return value ? rounded(*value) : otherwise;
  };
  std::vector<std::string> lines{
      "edges kept        " + std::to_string(quality.kept_edges) + " of " +
          std::to_string(quality.edges),
      "components        " + std::to_string(quality.components) +
          (quality.components_preserved ? ", preserved" : ", NOT preserved"),
      "condition number  " + shown(quality.condition, quality.components_preserved
                                                          ? "none; see the note"
                                                          : "infinite"),
      "PCG iterations    " + shown(quality.iterations, "no convergence"),
      "tree's stretch    " + shown(quality.tree_stretch, "infinite"),
      "factor nonzeros   " + (quality.factor_nonzeros ? std::to_string(*quality.factor_nonzeros)
                                                      : "too many to count")};
  if (quality.least && quality.greatest) {
    lines.insert(lines.begin() + 3, "x'Px / x'Gx       from " + rounded(*quality.least) + " to " +
                                        rounded(*quality.greatest));
  }
  for (const std::string& note : lines_of(quality.messages)) lines.push_back("note: " + note);
  return lines;
}

void add_quality(Command& program) {
  const auto arguments = std::make_shared<QualityArguments>();
  Command command = program.subcommand("quality", "Measure a sparsifier as a preconditioner");
  command.argument("GRAPH", arguments->graph,
                   "A file in any format; the reading flags are for this one");
  command.argument("SPARSIFIER", arguments->sparsifier,
                   "Any subgraph. Without weights, it takes GRAPH's");
  command.choice("--sparsifier-from", choices(Format()), arguments->read_sparsifier.format,
                 "Default: by the content");
  command.flag("--json", arguments->json, "For scripts");
  add_seed_flag(command, arguments->options.seed);
  add_threads_flag(command, arguments->options.threads);
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
