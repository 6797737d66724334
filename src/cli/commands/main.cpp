#include "cli/commands/commands.hpp"

int main(int argc, char** argv) {
  using namespace lgrass::cli;
  return run_program("lgrass",
                     "Keeps a graph's spanning tree and the other edges that matter most.", argc,
                     argv, [](Command& program) {
                       add_sparsify(program);
                       add_quality(program);
                       add_solve(program);
                       add_resistance(program);
                       add_embed(program);
                       add_info(program);
                       add_generate(program);
                       add_devices(program);
                     });
}
