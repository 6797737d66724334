#include "cli/flags.hpp"
#include "records.hpp"

namespace lgrass::bench {
namespace {

struct Arguments {
  std::vector<std::string> files;
  std::vector<Input> generated;
  ReadOptions read;
  Plan plan;
  std::vector<Rule> rules;
  bool solve = false;
  std::optional<std::string> csv;
  std::optional<std::string> json;
};

std::vector<Input> inputs_of(const Arguments& arguments) {
  std::vector<Input> inputs;
  inputs.reserve(arguments.files.size() + arguments.generated.size());
  for (const std::string& path : arguments.files)
    inputs.push_back(file_input(path, arguments.read));
  inputs.insert(inputs.end(), arguments.generated.begin(), arguments.generated.end());
  if (inputs.empty()) throw OptionError("give a file, --generate or --sweep; see --help");
  return inputs;
}

void run(Arguments& arguments) {
  Plan& plan = arguments.plan;
  if (arguments.solve && (!plan.algorithms.empty() || !arguments.rules.empty() ||
                          plan.options.extra_edges || plan.options.keep))
    std::fputs("note: --solve takes no algorithm, rule or budget, and ignores those\n", stderr);
  if (!arguments.rules.empty()) plan.rules = arguments.rules;
  if (plan.algorithms.empty())
    plan.algorithms = {Algorithm::basic, Algorithm::parallel, Algorithm::fast};
  if (plan.backends.empty()) plan.backends = {Backend::cpu};
  if (plan.threads.empty()) plan.threads = {0};
  const std::vector<Input> inputs = inputs_of(arguments);
  std::optional<OutputFile> csv;
  std::optional<OutputFile> json;
  if (arguments.csv) csv.emplace(*arguments.csv);
  if (arguments.json) json.emplace(*arguments.json);

  const auto publish = [&](const auto& results) {
    print_tables(results);
    std::fflush(stdout);
    const cli::Json records = records_of(results);
    if (csv) csv->write(as_csv(records));
    if (json) json->write(cli::to_text(records));
    if (csv) csv->commit();
    if (json) json->commit();
  };
  if (arguments.solve) {
    SolverResults results;
    for (const Input& input : inputs) results.push_back(compare_solvers(input, plan));
    return publish(results);
  }

  Results results;
  for (const Input& input : inputs) results.push_back(measure(input, plan));
  publish(results);
  for (const auto& graph : results) {
    for (const Measurement& measured : graph) {
      // baseline may order near ties another way; the table shows that, and it is no failure.
      if (measured.identical || measured.options.algorithm == Algorithm::baseline) continue;
      throw Error(measured.setting() + " gave different edges on " + measured.graph);
    }
  }
}

void define(cli::Command& command, Arguments& arguments) {
  Plan& plan = arguments.plan;
  std::vector<Input>& generated = arguments.generated;
  command.arguments("GRAPH", arguments.files, "Files in any format");
  command.list(
      "--generate", "FAMILY:NODES[:EDGES[:SEED[:WEIGHTS]]]",
      [&](const std::string& text) { generated.push_back(generated_input(text)); },
      "A graph made in memory, as by lgrass generate");
  command.list(
      "--sweep", "FAMILY:FIRST:LAST[:EDGES_PER_NODE[:WEIGHTS]]",
      [&](const std::string& text) {
        for (Input& input : sweep_inputs(text)) generated.push_back(std::move(input));
      },
      "Graphs from FIRST to LAST nodes, three to a factor of ten");
  command.list(
      "--rules,--rule", choices(Rule()).names("|") + ",...",
      [&](const std::string& text) { arguments.rules.push_back(cli::chosen<Rule>(text)); },
      "Default: contest");
  command.list(
      "--algorithms,--algorithm", choices(Algorithm()).names("|") + ",...",
      [&](const std::string& text) { plan.algorithms.push_back(cli::chosen<Algorithm>(text)); },
      "Of the contest rule. Default: basic,parallel,fast");
  command.list(
      "--backends,--backend", choices(Backend()).names("|") + ",...",
      [&](const std::string& text) { plan.backends.push_back(cli::chosen<Backend>(text)); },
      "Default: cpu");
  command.list(
      "--threads", "N,...",
      [&](const std::string& text) {
        plan.threads.push_back(static_cast<int>(cli::whole_number(text, 1, kMaxThreads)));
      },
      "Default: OMP_NUM_THREADS, or all cores");
  command.flag("--solve", arguments.solve, "Time lgrass solve instead, beside CHOLMOD and Eigen");
  command.option("--repeats", "N", cli::into_whole<int>(plan.repeats, 1), "Default: 5");
  command.option("--project", "CORES", cli::into_whole<int>(plan.projected_cores, 0, kMaxThreads),
                 "Project the time on this many cores; 0 for none. Default: 64");
  cli::add_budget_flags(command, plan.options.extra_edges, plan.options.keep);
  cli::add_device_flags(command, plan.options.device, plan.options.cuda_min_edges);
  command.option("--csv", "FILE", cli::into_text(arguments.csv), "Write the records as CSV");
  command.option("--json", "FILE", cli::into_text(arguments.json), "Write the records as JSON");
  cli::add_read_flags(command, arguments.read);
  command.on_run([&arguments] { run(arguments); });
}

}  // namespace
}  // namespace lgrass::bench

int main(int argc, char** argv) {
  lgrass::bench::Arguments arguments;
  return lgrass::cli::run_program(
      "lgrass-bench",
      "Times rules, algorithms, thread counts and backends, and checks that they agree.", argc,
      argv, [&](lgrass::cli::Command& command) { lgrass::bench::define(command, arguments); });
}
