#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/json.hpp"
#include "cli/terminal.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

struct InfoArguments {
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

Json weights_of(const Graph& graph) {
  if (graph.edge_count() == 0) return {};
  double least = graph.edge(0).weight;
  double most = least;
  for (EdgeId id = 1; id < graph.edge_count(); ++id) {
    const double weight = graph.edge(id).weight;
    least = std::min(least, weight);
    most = std::max(most, weight);
  }
  return {{"min", least}, {"max", most}};
}

Json facts_of(const GraphFile& file) {
  constexpr std::array<const char*, 4> kKinds{"edges", "adjacency_matrix", "laplacian",
                                              "mixed_sign_matrix"};
  const Graph& graph = file.graph;
  std::size_t min_degree = graph.edge_count();
  std::size_t max_degree = 0;
  std::size_t isolated = 0;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const std::size_t degree = graph.neighbours(node).size();
    min_degree = std::min(min_degree, degree);
    max_degree = std::max(max_degree, degree);
    isolated += degree == 0 ? 1 : 0;
  }
  const double mean_degree = 2 * static_cast<double>(graph.edge_count()) /
                             static_cast<double>(std::max<std::size_t>(graph.node_count(), 1));
  return {{"file", file.info.path},
          {"format", to_string(file.info.format)},
          {"containers", file.info.containers},
          {"member", file.info.member},
          {"encoding", file.info.encoding},
          {"kind", kKinds[static_cast<std::size_t>(graph.summary().kind)]},
          {"reading", graph.summary().reading == Reading::matrix ? "matrix" : "graph"},
          {"nodes", graph.node_count()},
          {"edges", graph.edge_count()},
          {"components", graph.count_components()},
          {"isolated_nodes", isolated},
          {"degree", {{"min", min_degree}, {"mean", mean_degree}, {"max", max_degree}}},
          {"weighted", graph.summary().weighted},
          {"weight", weights_of(graph)},
          {"rules", rules_of(graph.summary())}};
}

std::string as_table(const GraphFile& file, const Json& facts) {
  std::string text;
  const auto row = [&text](std::string name, const std::string& value) {
    name.resize(12, ' ');
    text += name + value + "\n";
  };
  const Json& degree = facts["degree"];
  row("format", file.info.describe_format());
  row("nodes", facts["nodes"].dump() + " (" + facts["isolated_nodes"].dump() + " isolated)");
  row("edges", facts["edges"].dump());
  row("components", facts["components"].dump());
  row("degrees",
      degree["min"].dump() + " to " + degree["max"].dump() + ", mean " + rounded(degree["mean"]));
  if (const Json& weight = facts["weight"]; !weight.is_null()) {
    row("weights", number_text(weight["min"]) + " to " + number_text(weight["max"]));
  }
  const char* heading = "notes";
  for (const std::string& note : lines_of(file.messages())) row(std::exchange(heading, ""), note);
  return text;
}

void run(const InfoArguments& arguments) {
  const GraphFile file = read_with_progress(arguments.graph, arguments.read, false);
  const Json facts = with_messages(facts_of(file), file.messages());
  OutputFile("-").write(arguments.json ? to_text(facts) : as_table(file, facts));
}

}  // namespace

void add_info(Command& program) {
  const auto arguments = std::make_shared<InfoArguments>();
  Command command = program.subcommand("info", "Show how a file is read, and what graph it holds");
  command.argument("FILE", arguments->graph, "A file in any format, or - for standard input");
  command.flag("--json", arguments->json, "For scripts");
  add_threads_flag(command, arguments->read.graph.threads);
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
