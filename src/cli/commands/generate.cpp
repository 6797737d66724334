#include <memory>
#include <numeric>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/outputs.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

struct GenerateArguments {
  std::string family;
  GenerateOptions options;
  Destinations to;
  WriteOptions write;
};

void run(GenerateArguments& arguments) {
  arguments.options.family = chosen<Family>(arguments.family);
  arguments.write.threads = arguments.options.threads;
  Outputs outputs(arguments.to, arguments.write.format);
  GraphFile file;
  file.graph = generate(arguments.options);
  file.info.format = Format::contest;
  std::vector<EdgeId> edges(file.graph.edge_count());
  std::iota(edges.begin(), edges.end(), 0);
  outputs.write_graph(file, edges, arguments.write);
  outputs.commit();
  if (arguments.to.quiet) return;
  outputs.say_written(counted(file.graph.node_count(), "node") + " and " +
                      counted(edges.size(), "edge"));
}

}  // namespace

void add_generate(Command& program) {
  const auto arguments = std::make_shared<GenerateArguments>();
  GenerateOptions& options = arguments->options;
  Command command = program.subcommand("generate", "Write a seeded, connected graph");
  command.argument("FAMILY", arguments->family, choices(Family()).names("|"));
  command.option("--nodes", "N", into_whole<std::size_t>(options.nodes, 1, kMaxNodes),
                 "A grid or a cube takes the nearest square or cube. Default: 1000");
  command.option("--edges", "M", into_whole<std::size_t>(options.edges, 0, kMaxEdges),
                 "For random, powerlaw and band. Default: 8 a node, or 4 for a band");
  command.choice("--weights", choices(Weights()), options.weights,
                 "In (0, 1], which is the default; all 1; or from 1e-6 to 1e6");
  add_seed_flag(command, options.seed);
  add_output_flags(command, arguments->to.result, arguments->write.format);
  add_threads_flag(command, options.threads);
  command.flag("-q,--quiet", arguments->to.quiet, "Print nothing but errors");
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
