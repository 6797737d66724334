#include "inputs.hpp"

#include <cmath>
#include <filesystem>
#include <sstream>

#include "cli/flags.hpp"
#include "cli/located.hpp"

namespace lgrass::bench {
namespace {

std::vector<std::string> fields_of(const std::string& text, std::size_t least,
                                   std::vector<std::string> defaults) {
  std::istringstream stream(text);
  std::size_t count = 0;
  for (std::string field; std::getline(stream, field, ':'); ++count) {
    if (count < defaults.size()) defaults[count] = field;
  }
  if (count < least || count > defaults.size()) {
    throw OptionError("'" + text + "' has the wrong number of fields");
  }
  return defaults;
}

}  // namespace

Input file_input(const std::string& path, const ReadOptions& options) {
  Input input{path.substr(path.rfind('/') + 1), "", [path, options] {
                GraphFile file = read_graph(path, options);
                cli::say_warnings(file);
                return file;
              }};
  if (std::error_code unknown; path != "-" && std::filesystem::is_regular_file(path, unknown)) {
    input.read_again = [path, options](int threads) {
      ReadOptions own = options;
      own.graph.threads = threads;
      read_graph(path, own);
    };
  }
  return input;
}

Input generated_input(const std::string& text) {
  const std::vector<std::string> fields = fields_of(text, 2, {"", "", "0", "1", "uniform"});
  GenerateOptions options;
  options.family = cli::chosen<Family>(fields[0]);
  options.nodes = cli::whole_number(fields[1], 1, kMaxNodes);
  options.edges = cli::whole_number(fields[2], 0, kMaxEdges);
  options.seed = cli::whole_number(fields[3], 0, ~std::uint64_t{0});
  options.weights = cli::chosen<Weights>(fields[4]);
  return {text, "", [options] {
            GraphFile file;
            file.graph = generate(options);
            file.locate = [](const EdgeError& error) { return InputError(error); };
            return file;
          }};
}

std::vector<Input> sweep_inputs(const std::string& text) {
  const std::vector<std::string> fields = fields_of(text, 3, {"", "", "", "0", "uniform"});
  const std::uint64_t first = cli::whole_number(fields[1], 1, kMaxNodes);
  const double growth = static_cast<double>(cli::whole_number(fields[2], first, kMaxNodes)) /
                        static_cast<double>(first);
  const std::uint64_t edges_per_node = cli::whole_number(fields[3], 0, kMaxEdges);
  const auto steps = static_cast<int>(std::ceil(3 * std::log10(growth) - 1e-9));
  std::vector<Input> inputs;
  for (int step = 0; step <= steps; ++step) {
    const double factor = step == 0 ? 1 : std::pow(growth, static_cast<double>(step) / steps);
    const auto nodes =
        static_cast<std::uint64_t>(std::llround(static_cast<double>(first) * factor));
    Input input = generated_input(fields[0] + ":" + std::to_string(nodes) + ":" +
                                  std::to_string(nodes * edges_per_node) + ":1:" + fields[4]);
    input.series = fields[4] == "uniform" ? fields[0] : fields[4] + " " + fields[0];
    input.name = input.series + ":" + std::to_string(nodes);
    inputs.push_back(std::move(input));
  }
  return inputs;
}

}  // namespace lgrass::bench
