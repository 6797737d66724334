#include <iostream>
#include <lgrass/io.hpp>
#include <lgrass/sparsify.hpp>

int main(int argc, char** argv) try {
  const lgrass::GraphFile file = lgrass::read_graph(argc > 1 ? argv[1] : "-");
  const lgrass::Result result = lgrass::sparsify(file.graph);
  lgrass::write_graph("sparse.mtx", file, result.kept_edges());
  std::cout << "kept " << result.kept_edges().size() << " edges\n";
} catch (const lgrass::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
