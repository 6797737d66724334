// Looks for slow shapes: `fast` on seeded mixtures, beside a plain grid of as many nodes.
#include <cstdio>

#include "cli/flags.hpp"
#include "measure.hpp"
#include "support/mixtures.hpp"

namespace lgrass::bench {
namespace {

struct Arguments {
  std::uint64_t first = 1;
  std::uint64_t last = 100;
  std::size_t nodes = 500'000;
  int repeats = 2;
  bool is_dense = false;
};

struct Cost {
  double measured;
  double projected;
};

Cost cost_an_edge(const Graph& graph, int repeats) {
  const Input input{"", "", [&] {
                      GraphFile file;
                      file.graph = graph;
                      return file;
                    }};
  Plan plan;
  plan.algorithms = {Algorithm::fast};
  plan.backends = {Backend::cpu};
  plan.threads = {0};
  plan.repeats = repeats;
  const Measurement run = measure(input, plan)[0];
  if (!run.projection) throw Error(run.refusal);
  const auto edges = static_cast<double>(run.edges);
  return {run.ms() / edges, run.projection->ms / edges};
}

void search(const Arguments& arguments) {
  const Graph grid = generate({Family::grid, arguments.nodes});
  std::puts("Time an edge over a plain grid's, measured and projected to 64 cores\n");
  std::puts("| seed | measured | projected | shape |\n|---|---|---|---|");
  for (std::uint64_t seed = arguments.first; seed <= arguments.last; ++seed) {
    const test::Case mixture = arguments.is_dense
                                   ? test::make_dense_mixture(seed, grid.edge_count())
                                   : test::make_mixture(seed, arguments.nodes);
    const Cost own = cost_an_edge(mixture.graph, arguments.repeats);
    const Cost plain = cost_an_edge(grid, arguments.repeats);  // Again, since the machine drifts.
    std::printf("| %s | %.2f | %.2f | %s |\n", std::to_string(seed).c_str(),
                own.measured / plain.measured, own.projected / plain.projected,
                mixture.name.c_str());
    std::fflush(stdout);
  }
}

void define(cli::Command& command, Arguments& arguments) {
  command.option("--first", "SEED", cli::into_whole<std::uint64_t>(arguments.first, 0),
                 "Default: 1");
  command.option("--last", "SEED", cli::into_whole<std::uint64_t>(arguments.last, 0),
                 "Default: 100");
  command.option("--nodes", "N", cli::into_whole<std::size_t>(arguments.nodes, 8, kMaxNodes / 8),
                 "Default: 500000");
  command.option("--repeats", "N", cli::into_whole<int>(arguments.repeats, 1), "Default: 2");
  command.flag("--dense", arguments.is_dense, "Dense shapes, with as many edges as the grid");
  command.on_run([&arguments] { search(arguments); });
}

}  // namespace
}  // namespace lgrass::bench

int main(int argc, char** argv) {
  lgrass::bench::Arguments arguments;
  return lgrass::cli::run_program(
      "lgrass-search", "Times the fast path on seeded mixtures of shapes.", argc, argv,
      [&](lgrass::cli::Command& command) { lgrass::bench::define(command, arguments); });
}
