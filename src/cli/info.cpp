#include <memory>

#include "cli/commands.hpp"
#include "cli/flags.hpp"
#include "cli/json.hpp"
#include "cli/terminal.hpp"
#include "host/graph/graph_data.hpp"
#include "host/words/number_text.hpp"

namespace lgrass::cli {
namespace {

struct Arguments {
  std::string graph;
  ReadOptions read;
  bool json = false;
};

Json rules_of(const GraphSummary& summary) {
  return {{"entries", summary.entries},
          {"loops", summary.loops},
          {"zero_weights", summary.zero_weights},
          {"missing_weights", summary.missing_weights},
          {"negatives_flipped", summary.negatives_flipped},
          {"negatives_dropped", summary.negatives_dropped},
          {"repeats", summary.repeats},
          {"two_way_edges", summary.two_way_edges},
          {"unequal_edges", summary.unequal_edges}};
}

Json facts_of(const GraphFile& file) {
  constexpr std::array<const char*, 4> kKinds{"edges", "adjacency_matrix", "laplacian",
                                              "mixed_sign_matrix"};
  const detail::GraphData& graph = file.graph.data();
  std::uint32_t min_degree = graph.max_degree;
  std::size_t isolated = 0;
  for (std::size_t node = 0; node < graph.nodes; ++node) {
    min_degree = std::min(min_degree, graph.degree(node));
    isolated += graph.degree(node) == 0 ? 1 : 0;
  }
  const double mean_degree = 2 * static_cast<double>(graph.edges()) /
                             static_cast<double>(std::max<std::size_t>(graph.nodes, 1));
  return {
      {"file", file.info.path},
      {"format", to_string(file.info.format)},
      {"containers", file.info.containers},
      {"member", file.info.member},
      {"encoding", file.info.encoding},
      {"kind", kKinds[static_cast<std::size_t>(graph.summary.kind)]},
      {"nodes", graph.nodes},
      {"edges", graph.edges()},
      {"components", file.graph.count_components()},
      {"isolated_nodes", isolated},
      {"degree", {{"min", min_degree}, {"mean", mean_degree}, {"max", graph.max_degree}}},
      {"weighted", graph.summary.weighted},
      {"weight",
       graph.edges() == 0 ? Json() : Json{{"min", graph.min_weight}, {"max", graph.max_weight}}},
      {"rules", rules_of(graph.summary)},
      {"notes", file.notes()}};
}

std::string as_table(const GraphFile& file, const Json& facts) {
  std::string text;
  const auto row = [&text](std::string name, const std::string& value) {
    name.resize(12, ' ');
    text += name + value + "\n";
  };
  const Json& degree = facts["degree"];
  row("format", describe_format(file.info));
  row("nodes", facts["nodes"].dump() + " (" + facts["isolated_nodes"].dump() + " isolated)");
  row("edges", facts["edges"].dump());
  row("components", facts["components"].dump());
  row("degrees",
      degree["min"].dump() + " to " + degree["max"].dump() + ", mean " + rounded(degree["mean"]));
  if (const Json& weight = facts["weight"]; !weight.is_null()) {
    row("weights",
        detail::number_text(weight["min"]) + " to " + detail::number_text(weight["max"]));
  }
  const char* heading = "notes";
  for (const std::string& note : file.notes()) row(std::exchange(heading, ""), note);
  return text;
}

void run(const Arguments& arguments) {
  const GraphFile file = read_with_progress(arguments.graph, arguments.read, false);
  const Json facts = facts_of(file);
  OutputFile("-").write(arguments.json ? to_text(facts) : as_table(file, facts));
}

}  // namespace

void add_info(Command& program) {
  const auto arguments = std::make_shared<Arguments>();
  Command command = program.subcommand("info", "Show how a file is read, and what graph it holds");
  command.argument("FILE", arguments->graph, "A file in any format, or - for standard input");
  command.flag("--json", arguments->json, "For scripts");
  add_threads_flag(command, arguments->read.graph.threads);
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
