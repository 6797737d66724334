#include <algorithm>
#include <memory>
#include <set>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/json.hpp"
#include "cli/located.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/vectors.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

struct SolveArguments {
  std::string system;
  std::optional<std::string> rhs;
  std::optional<std::string> guess;
  std::optional<std::string> fixed;
  Destinations to;
  ReadOptions read;
  SolveOptions options;
};

struct Answer {
  Solution solution;
  Vectors vectors;
  /// From reading the fixed nodes and the first guess.
  Messages other_notes;
  Labels labels;
  /// Of a netlist, the worst first.
  std::vector<SupplyNet> nets;
};

std::optional<Vectors> read_guess(const GraphFile& file, const SolveArguments& arguments,
                                  Answer& answer) {
  if (!arguments.guess) return std::nullopt;
  Vectors guess = read_vectors(*arguments.guess, file);
  if (guess.columns != answer.vectors.columns) {
    throw InputError(*arguments.guess, 0,
                     "the first guess has " + counted(guess.columns, "column") + " for " +
                         counted(answer.vectors.columns, "right-hand side"));
  }
  answer.other_notes = joined({answer.other_notes, prefixed("first guess: ", guess.messages)});
  return guess;
}

// Puts the values of the fixed nodes into their rows of the right-hand sides, and returns the
// nodes.
std::vector<NodeId> fix_nodes(const GraphFile& file, const SolveArguments& arguments,
                              Answer& answer) {
  FixedValues fixed = read_fixed(*arguments.fixed, file);
  answer.other_notes = prefixed("fixed nodes: ", std::exchange(fixed.vectors.messages, {}));
  if (!arguments.rhs) answer.vectors = fixed.vectors;
  const std::size_t columns = fixed.vectors.columns;
  if (columns != 1 && columns != answer.vectors.columns) {
    throw InputError(*arguments.fixed, 0,
                     "has " + counted(columns, "column") + " of values for " +
                         counted(answer.vectors.columns, "right-hand side"));
  }
  const std::size_t rows = file.graph.node_count();
  for (std::size_t column = 0; column < answer.vectors.columns; ++column) {
    for (const NodeId node : fixed.nodes)
      answer.vectors.values[column * rows + node] =
          fixed.vectors.values[column % columns * rows + node];
  }
  return std::move(fixed.nodes);
}

Answer solve_matrix(const GraphFile& file, const SolveArguments& arguments) {
  if (!arguments.rhs && !arguments.fixed)
    throw OptionError("a matrix needs its right-hand sides: pass --rhs FILE, or --fixed FILE");
  Answer answer;
  SolveOptions options = arguments.options;
  if (arguments.rhs) answer.vectors = read_vectors(*arguments.rhs, file);
  if (arguments.fixed) options.fixed = fix_nodes(file, arguments, answer);
  answer.labels = file.labels;
  const std::optional<Vectors> guess = read_guess(file, arguments, answer);
  const Span<const double> rhs = answer.vectors.values;
  const auto solve_all = [&] {
    try {
      return guess ? solve_from(file.graph, rhs, guess->values, options)
                   : solve(file.graph, rhs, options);
    } catch (const InputError& error) {
      if (error.code() != MessageCode::no_solution) throw;
      throw error.in_file(arguments.rhs ? *arguments.rhs : *arguments.fixed);
    }
  };
  answer.solution =
      with_progress("solving", arguments.to.quiet, [&] { return located_in(file, solve_all); });
  return answer;
}

Answer solve_netlist(const GraphFile& file, const SolveArguments& arguments) {
  if (arguments.rhs) throw OptionError("a netlist has its own sources, and takes no --rhs");
  if (arguments.fixed) throw OptionError("a netlist has its own sources, and takes no --fixed");
  if (arguments.guess)
    throw OptionError("a netlist starts from its supplies, and takes no --guess");
  const Netlist& netlist = *file.netlist;
  OperatingPoint point = with_progress("solving", arguments.to.quiet, [&] {
    return located_in(file, [&] { return solve(netlist, arguments.options); });
  });
  Answer answer;
  answer.solution = std::move(point.solution);
  answer.vectors = {1, {}, Vectors::Layout::labelled};
  for (const std::string& name : netlist.nodes) answer.labels.push_back(name);
  answer.nets = std::move(point.nets);
  return answer;
}

std::vector<std::string> doubtful_labels(const Answer& answer) {
  std::vector<std::string> labels;
  for (const NodeId node : answer.solution.doubtful_nodes) labels.emplace_back(answer.labels[node]);
  return labels;
}

// The library names a matrix's rows by their numbers, which a file with labels does not show.
Messages solution_notes(const GraphFile& file, const Answer& answer) {
  Messages notes = answer.solution.messages;
  const std::vector<NodeId>& nodes = answer.solution.doubtful_nodes;
  const std::vector<std::string> labels = doubtful_labels(answer);
  const auto is_number = [](NodeId node, const std::string& label) {
    return label == std::to_string(node + 1);
  };
  if (!file.netlist && !std::equal(nodes.begin(), nodes.end(), labels.begin(), is_number)) {
    notes.push_back({MessageCode::labels, Severity::note,
                     "by label, the doubt is about " +
                         listed("node", labels.size(), [&](std::size_t i) { return labels[i]; })});
  }
  return notes;
}

Messages notes_of(const GraphFile& file, const Answer& answer) {
  Messages of_file;
  for (const Message& warning : warnings_of(file)) {
    // The solver says how it took the matrix, which may not be as the reader guessed.
    if (warning.code != MessageCode::matrix_reading) of_file.push_back(warning);
  }
  return joined({file.info.messages, of_file,
                 prefixed("right-hand sides: ", answer.vectors.messages), answer.other_notes,
                 answer.solution.preconditioner.messages, solution_notes(file, answer)});
}

Json net_report(const Netlist& netlist, const SupplyNet& net) {
  return {{"volts", net.worst_drop},
          {"node", netlist.nodes[net.worst_node]},
          {"supply", net.supply},
          {"nodes", net.nodes}};
}

Json report_of(const GraphFile& file, const Answer& answer) {
  const Solution& solution = answer.solution;
  const PreconditionerInfo& info = solution.preconditioner;
  Json report = {{"nodes", file.netlist ? file.netlist->nodes.size() : file.graph.node_count()},
                 {"right_hand_sides", answer.vectors.columns},
                 {"iterations", solution.iterations},
                 {"residual", solution.residual},
                 {"rule", to_string(info.rule)},
                 {"edges", info.edges},
                 {"kept_edges", info.kept_edges},
                 {"factor_nonzeros", or_null(info.factor_nonzeros)},
                 {"time_ms", {{"setup", info.setup_ms}, {"solve", solution.solve_ms}}},
                 {"error", solution.error},
                 {"in_doubt", solution.is_in_doubt},
                 {"doubtful_nodes", doubtful_labels(answer)},
                 {"method", to_string(info.method)},
                 {"levels", Json::array()}};
  for (const LevelSize& level : info.levels)
    report["levels"].push_back({{"nodes", level.nodes}, {"edges", level.edges}});
  if (file.netlist) {
    report["worst_drop"] =
        net_report(*file.netlist, answer.nets.empty() ? SupplyNet() : answer.nets[0]);
    report["nets"] = Json::array();
    for (const SupplyNet& net : answer.nets)
      report["nets"].push_back(net_report(*file.netlist, net));
  }
  return with_messages(with_backend(report, solution), notes_of(file, answer));
}

std::string describe_drop(const Netlist& netlist, const SupplyNet& net) {
  return rounded(net.worst_drop, 6) + " V at " + netlist.nodes[net.worst_node] +
         ", from a supply of " + rounded(net.supply, 6) + " V";
}

std::string describe_method(const PreconditionerInfo& info) {
  std::string method = to_string(info.method);
  if (info.method == Method::multilevel)
    return method + ", with " + counted(info.levels.size(), "level");
  if (info.method != Method::sparsifier) return method;
  return method + ", with " + std::to_string(info.kept_edges) + " of " +
         counted(info.edges, "edge") + " by the " + to_string(info.rule) + " rule";
}

void say_drops(const Netlist& netlist, const std::vector<SupplyNet>& nets) {
  constexpr std::size_t kMostShown = 10;
  say("worst drop: " + describe_drop(netlist, nets.empty() ? SupplyNet() : nets[0]));
  // Past the worst few, each supply's worst net is still shown.
  std::set<double> supplies;
  std::size_t shown = 0;
  for (std::size_t i = 0; nets.size() > 1 && i < nets.size() && shown < 2 * kMostShown; ++i) {
    if (!supplies.insert(nets[i].supply).second && i >= kMostShown) continue;
    say("  net of " + counted(nets[i].nodes, "node") + ": " + describe_drop(netlist, nets[i]));
    ++shown;
  }
  if (shown > 0 && shown < nets.size())
    say("  and " + counted(nets.size() - shown, "net") + " more, which --report lists");
}

void say_result(const GraphFile& file, const Answer& answer) {
  const Solution& solution = answer.solution;
  const PreconditionerInfo& info = solution.preconditioner;
  say("converged in " + counted(solution.iterations, "iteration") +
      ", to a true relative residual of " + rounded(solution.residual) +
      " and an estimated error of " + rounded(solution.error));
  say("  preconditioner: " + describe_method(info) + "; " + rounded(info.setup_ms) +
      " ms to set up, " + rounded(solution.solve_ms) + " ms to solve");
  say_device(solution.device);
  say_notes(notes_of(file, answer));
  if (file.netlist) say_drops(*file.netlist, answer.nets);
}

void run(SolveArguments& arguments) {
  arguments.read.graph.threads = arguments.options.threads;
  Outputs outputs(arguments.to);
  const GraphFile file = read_with_progress(arguments.system, arguments.read, arguments.to.quiet);
  Answer answer = file.netlist ? solve_netlist(file, arguments) : solve_matrix(file, arguments);
  if (!answer.solution.converged) {
    if (!arguments.to.quiet) say_notes(notes_of(file, answer));
    throw Error(file.info.path + ": did not converge: the true relative residual is " +
                rounded(answer.solution.residual) + " and the estimated error " +
                rounded(answer.solution.error) + " after " +
                counted(answer.solution.iterations, "iteration") + ", and the tolerance is " +
                rounded(arguments.options.tolerance) + "; see --max-iterations and --tolerance");
  }
  answer.vectors.values = std::move(answer.solution.x);
  write_vectors(outputs.result(), answer.vectors, answer.labels);
  outputs.commit(report_of(file, answer));
  if (!arguments.to.quiet) {
    say_result(file, answer);
  } else if (answer.solution.is_in_doubt) {
    say_notes(solution_notes(file, answer));
  }
}

}  // namespace

void add_solve(Command& program) {
  const auto arguments = std::make_shared<SolveArguments>();
  SolveOptions& options = arguments->options;
  Command command = program.subcommand(
      "solve", "Solve a Laplacian or positive definite system, or a power grid at DC");
  command.argument("SYSTEM", arguments->system,
                   "A matrix, a graph for its Laplacian, or a SPICE netlist");
  command.option("--rhs", "FILE", into_text(arguments->rhs),
                 "The right-hand sides: Matrix Market, or a table");
  command.option("--fixed", "FILE", into_text(arguments->fixed),
                 "Nodes to hold at given values: a label and its values in each row");
  command.option("--guess", "FILE", into_text(arguments->guess),
                 "A first guess for each right-hand side, such as an earlier solution");
  command.option("-o,--output", "FILE", into_text(arguments->to.result),
                 "Default: standard output");
  command.option(
      "--tolerance", "T", into_real(options.tolerance, 0, 1),
      "On the relative residual; the estimated error is within 100 times it. Default: 1e-8");
  command.option("--max-iterations", "N", into_whole<std::size_t>(options.max_iterations),
                 "Default: 10000");
  command.choice("--method", choices(Method()), options.method,
                 "The preconditioner. Default: auto");
  command.choice("--rule", choices(Rule()), options.rule,
                 "Selects a sparsifier, as --extra-edges and --keep do. Default: refined");
  add_budget_flags(command, options.extra_edges, options.keep);
  add_seed_flag(command, options.seed);
  add_threads_flag(command, options.threads);
  add_backend_flags(command, options, "the iterations run");
  command.option("--report", "FILE.json", into_text(arguments->to.report),
                 "Write counts and times");
  command.flag("-q,--quiet", arguments->to.quiet,
               "Print nothing but errors, and any doubt about the answer");
  add_read_flags(command, arguments->read);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace lgrass::cli
