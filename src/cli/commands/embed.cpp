#include "lgrass/embed.hpp"

#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/located.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "lgrass/vectors.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

struct EmbedArguments {
  std::string graph;
  Destinations to;
  ReadOptions read;
  EmbedOptions options;
};

// A matrix's rows need no labels.
Vectors rows_of(const GraphFile& file, Embedding& found) {
  const Format format = file.info.format;
  const bool has_labels =
      !file.labels.are_numbers_from_one() || format == Format::edges || format == Format::csv;
  const Vectors::Layout layout = has_labels ? Vectors::Layout::labelled : Vectors::Layout::plain;
  if (found.clusters.empty()) return {found.dimensions, std::move(found.vectors), layout};
  return {1, {found.clusters.begin(), found.clusters.end()}, layout};
}

void say_result(const Embedding& found) {
  const auto value = [&](std::size_t k) { return rounded(found.eigenvalues[k], 5); };
  if (found.dimensions > 0) say(listed("eigenvalue", found.dimensions, value));
  if (!found.clusters.empty()) {
    std::vector<std::size_t> sizes(*std::max_element(found.clusters.begin(), found.clusters.end()) +
                                   1);
    for (const NodeId cluster : found.clusters) ++sizes[cluster];
    say(counted(sizes.size(), "cluster") + ", of the " +
        listed("size", sizes.size(), [&](std::size_t k) { return std::to_string(sizes[k]); }));
  }
  say("  method: " + found.method + ", in " + counted(found.iterations, "iteration") + "; " +
      rounded(found.setup_ms) + " ms to set up, " + rounded(found.solve_ms) + " ms to solve");
  say_device(found.device);
}

void run(EmbedArguments& arguments) {
  const EmbedOptions& options = arguments.options;
  const bool quiet = arguments.to.quiet;
  arguments.read.graph.threads = options.threads;
  Outputs outputs(arguments.to);
  const GraphFile file = read_with_progress(arguments.graph, arguments.read, quiet);
  Embedding found = with_progress("embedding", quiet, [&] {
    return located_in(file, [&] { return embed(file.graph, options); });
  });
  if (!found.converged) {
    throw Error(file.info.path + ": did not converge: the estimated error is " +
                rounded(found.error) + " after " + counted(found.iterations, "iteration") +
                ", and the tolerance is " + rounded(options.tolerance) +
                "; see --max-iterations and --tolerance");
  }
  write_vectors(outputs.result(), rows_of(file, found), file.labels);
  const Messages notes = joined({warnings_of(file), found.messages});
  outputs.commit(with_messages(
      with_backend({{"nodes", file.graph.node_count()},
                    {"edges", file.graph.edge_count()},
                    {"dimensions", found.dimensions},
                    {"laplacian", name_of(options.laplacian)},
                    {"eigenvalues", found.eigenvalues},
                    {"residuals", found.residuals},
                    {"error", found.error},
                    {"in_doubt", found.is_in_doubt},
                    {"method", found.method},
                    {"iterations", found.iterations},
                    {"time_ms", {{"setup", found.setup_ms}, {"solve", found.solve_ms}}}},
                   found),
      notes));
  if (!quiet) say_result(found);
  say_notes(quiet ? at_least(Severity::doubt, notes) : notes);
}

}  // namespace

void add_embed(Command& program) {
  const auto arguments = std::make_shared<EmbedArguments>();
  EmbedOptions& options = arguments->options;
  Command command = program.subcommand(
      "embed", "Write the least eigenvectors of a graph's Laplacian, or clusters from them");
  command.argument("GRAPH", arguments->graph, "A file in any format");
  command.option("--dimensions", "K", into_whole<std::size_t>(options.dimensions, 1),
                 "How many eigenvectors, after the constant one. Default: 2");
  command.option("--clusters", "K", into_whole<std::size_t>(options.clusters, 1),
                 "Write each node's cluster instead, from 0 to K - 1");
  command.exclude_each_other("--dimensions", "--clusters");
  command.choice("--laplacian", choices(LaplacianKind()), options.laplacian,
                 "Default: random-walk");
  command.option("-o,--output", "FILE", into_text(arguments->to.result),
                 "Default: standard output");
  command.option("--tolerance", "T", into_real(options.tolerance, 0, 1),
                 "On each eigenvalue's error, relative to itself. Default: 1e-4");
  command.option("--max-iterations", "N", into_whole<std::size_t>(options.max_iterations),
                 "Each works on eight vectors. Default: 10000");
  add_seed_flag(command, options.seed);
  add_threads_flag(command, options.threads);
  add_backend_flags(command, options, "the preconditioner is applied");
  command.option("--report", "FILE.json", into_text(arguments->to.report),
                 "Write the eigenvalues, counts and times");
  command.flag("-q,--quiet", arguments->to.quiet,
               "Print nothing but errors, and any doubt about the answer");
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
