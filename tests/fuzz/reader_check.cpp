#include "fuzz/reader_check.hpp"

#include <array>
#include <cmath>
#include <stdexcept>

#include "host/io/formats/formats.hpp"
#include "host/io/text/encoding.hpp"
#include "host/io/text/values.hpp"
#include "host/io/vectors/read_vectors.hpp"
#include "lgrass/netlist.hpp"
#include "support/files.hpp"

namespace lgrass::test {
namespace {

void require(bool holds, const std::string& what) {
  if (!holds) throw std::logic_error(what);
}

ReadOptions options_from(unsigned choices) {
  constexpr std::array<Format, 8> kFormats{Format::automatic, Format::automatic, Format::automatic,
                                           Format::mtx,       Format::edges,     Format::metis,
                                           Format::dimacs,    Format::spice};
  ReadOptions options;
  options.format = kFormats[choices % 8];
  options.graph.threads = 1;
  options.max_unpacked_bytes = 1 << 22;
  if ((choices & 8) != 0) {
    options.graph.symmetrize = Symmetrize::mean;
    options.graph.negative = Negative::abs;
    options.graph.missing_weight = 2;
  }
  if (choices / 16 % 16 == 15) options.columns = {"2", "1", "3"};
  return options;
}

// A list keeps no other labels: bytes that are not UTF-8 are decoded, and 7.0 becomes 7.
bool has_lasting_labels(const GraphFile& file) {
  for (NodeId node = 0; node < file.graph.node_count(); ++node) {
    const std::string label = file.labels[node];
    if (!detail::is_utf8(label) || (detail::to_number(label) && !detail::is_digits(label)))
      return false;
  }
  return true;
}

void check_round_trip(const GraphFile& file, Format format) {
  const bool is_list = detail::is_edge_list(format);
  if (is_list && !has_lasting_labels(file)) return;
  std::string written;
  try {
    written = written_as(file, format);
  } catch (const OutputError&) {
    return require(is_list && !detail::is_edge_list(file.info.format),
                   "distinct labels were refused");
  }
  ReadOptions again;
  if (!is_list) again.format = format;
  require(labelled_edges(read_text(written, again)) == labelled_edges(file),
          "writing changed the graph");
}

void check_graph(const GraphFile& file, unsigned choices) {
  const Graph& graph = file.graph;
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge edge = graph.edge(id);
    require(edge.u < edge.v && edge.v < graph.node_count() && graph.find_edge(edge.u, edge.v) == id,
            "an edge is out of order");
    require(edge.weight > 0 && std::isfinite(edge.weight), "a weight is not positive and finite");
  }
  if (graph.node_count() > 10'000 || graph.edge_count() == 0) return;
  try {
    require(sparsify(graph).tree_edges.size() + graph.count_components() == graph.node_count(),
            "the tree does not span");
  } catch (const EdgeError& overflow) {
    require(file.locate(overflow).line() > 0 || file.info.format == Format::npz,
            "an overflow has no line");
  }
  constexpr std::array<Format, 8> kWritten{Format::mtx,    Format::csv,    Format::metis,
                                           Format::dimacs, Format::edges,  Format::csv,
                                           Format::edges,  Format::contest};
  check_round_trip(file, file.info.format == Format::npz && choices / 16 % 2 == 0
                             ? Format::npz
                             : kWritten[choices / 16 % 8]);
}

void check_netlist(const Netlist& netlist) {
  SolveOptions options;
  options.max_iterations = 50;
  try {
    const Solution solution = solve(netlist, options).solution;
    const std::vector<double>& volts = solution.x;
    require(volts.size() == netlist.nodes.size(), "a node has no voltage");
    if (!solution.converged) return;
    double largest = 0;
    for (const double value : volts) largest = std::max(largest, std::abs(value));
    require(
        std::all_of(volts.begin(), volts.end(), [](double value) { return std::isfinite(value); }),
        "a voltage is not finite");
    for (const Netlist::Element& source : netlist.voltage_sources) {
      require(!(std::abs(volts[source.from] - volts[source.to] - source.value) > 1e-6 * largest),
              "a source does not have its voltage");
    }
  } catch (const InputError& error) {
    require(!error.cause().empty(), "a refusal lacks its cause");
  }
}

void check_as_vectors(const std::string& bytes, const GraphFile& graph, bool are_fixed) {
  try {
    const Vectors vectors =
        are_fixed ? detail::read_fixed_from({detail::memory_source(bytes)}, "input", graph).vectors
                  : detail::read_vectors_from({detail::memory_source(bytes)}, "input", graph);
    const auto is_finite = [](double value) { return std::isfinite(value); };
    require(vectors.values.size() == vectors.columns * graph.graph.node_count() &&
                std::all_of(vectors.values.begin(), vectors.values.end(), is_finite),
            "a right-hand side is not whole and finite");
  } catch (const InputError& error) {
    require(!error.cause().empty(), "a refusal lacks its cause");
  }
}

}  // namespace

bool check_reader(const std::string& bytes, unsigned choices) {
  static const std::array<GraphFile, 2> kSystems{read_text("3 3 2\n2 1 1\n3 2 1\n"),
                                                 read_text("1 2\n2 a\n")};
  if (choices % 8 == 2) check_as_vectors(bytes, kSystems[choices / 8 % 2], choices / 16 % 2 == 1);
  GraphFile file;
  try {
    file = read_text(bytes, options_from(choices));
  } catch (const InputError& error) {
    require(error.file() == "input" && !error.cause().empty(), "a refusal lacks its file or cause");
    return false;
  }
  check_graph(file, choices);
  if (file.netlist) check_netlist(*file.netlist);
  return true;
}

bool check_netlist_files(std::string bytes) {
  // No include may leave the folder.
  for (std::size_t start = 0; start < bytes.size();) {
    const std::size_t end = std::min(bytes.find_first_of("\r\n", start), bytes.size());
    const bool is_element =
        end > start && std::string_view("rRvViIxX").find(bytes[start]) != std::string_view::npos;
    if (!is_element) std::replace(&bytes[start], &bytes[end], '/', '*');
    start = end + 1;
  }
  if (bytes.find('\0') != std::string::npos) return false;
  static const ScratchFolder folder;
  const std::size_t cut = std::min(bytes.find("\n@@\n"), bytes.size());
  folder.write("b", bytes.substr(std::min(cut + 4, bytes.size())));
  ReadOptions options = options_from(7);
  options.max_unpacked_bytes = 1 << 18;
  try {
    check_netlist(read_netlist(folder.write("a", bytes.substr(0, cut)), options));
    return true;
  } catch (const InputError& error) {
    require(!error.file().empty() && !error.cause().empty(), "a refusal lacks its file or cause");
    return false;
  }
}

}  // namespace lgrass::test
