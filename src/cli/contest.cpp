// The contest's interface: one argument, result.txt in the current folder, and the clock's line.
#include <cstdio>
#include <string_view>

#include "cli/exit_status.hpp"
#include "cli/located.hpp"
#include "lgrass/sparsify.hpp"

int main(int argc, char** argv) {
  using namespace lgrass;
  return cli::exit_status_of("lgrass-contest", [&] {
    const std::string_view argument = argc == 2 ? argv[1] : "";
    const bool wants_help = argument == "--help" || argument == "-h";
    if (wants_help || argument.empty() || argument.substr(0, 2) == "--") {
      std::fputs(
          "usage: lgrass-contest GRAPH\nWrites result.txt. OMP_NUM_THREADS sets the threads.\n",
          wants_help ? stdout : stderr);
      return wants_help ? 0 : cli::kBadUsage;
    }
    const GraphFile file = read_graph(argv[1]);
    cli::say_warnings(file);
    const Result result = cli::located_in(file, [&] { return sparsify(file.graph); });
    WriteOptions options;
    options.format = Format::pairs;
    write_graph("result.txt", file, result.kept_edges(), options);
    std::printf("Using time : %f ms\n", result.time_ms.sparsify);
    return 0;
  });
}
