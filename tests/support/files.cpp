#include "support/files.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <sstream>

#include "cli/messages.hpp"
#include "host/io/read.hpp"
#include "lgrass/words.hpp"

namespace lgrass::test {
GraphFile read_text(const std::string& text, const ReadOptions& options, const std::string& name) {
  return detail::read_graph_from({detail::memory_source(text)}, name, options);
}

std::string refusal_of(const std::string& text, const ReadOptions& options,
                       const std::string& name) {
  try {
    read_text(text, options, name);
    return "(accepted)";
  } catch (const InputError& error) {
    return error.message().text(cli::spell_as_flag);
  }
}

std::string edges_of(const GraphFile& file) {
  std::string text;
  for (EdgeId id = 0; id < file.graph.edge_count(); ++id) {
    const Edge edge = file.graph.edge(id);
    text += (id == 0 ? "" : " ") + file.labels[edge.u] + "-" + file.labels[edge.v] + ":" +
            number_text(edge.weight);
  }
  return text;
}

std::set<std::tuple<std::string, std::string, double>> labelled_edges(const GraphFile& file) {
  std::set<std::tuple<std::string, std::string, double>> edges;
  for (EdgeId id = 0; id < file.graph.edge_count(); ++id) {
    const Edge edge = file.graph.edge(id);
    const std::string u = file.labels[edge.u];
    const std::string v = file.labels[edge.v];
    edges.emplace(std::min(u, v), std::max(u, v), edge.weight);
  }
  return edges;
}

std::string written_as(const GraphFile& file, Format format) {
  const ScratchFolder folder;
  std::vector<EdgeId> edges(file.graph.edge_count());
  std::iota(edges.begin(), edges.end(), 0);
  WriteOptions options;
  options.format = format;
  write_graph(folder / "out", file, edges, options);
  return contents_of(folder / "out");
}

std::string contents_of(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string test_data(const std::string& name) {
  const char* folder = std::getenv("LGRASS_TEST_DATA");
  return folder != nullptr && *folder != '\0' ? std::string(folder) + "/" + name : "";
}

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "lgrass-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw OutputError("cannot make " + path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(*this / name, std::ios::binary) << bytes;
  return *this / name;
}

std::size_t ScratchFolder::count_files() const {
  return static_cast<std::size_t>(std::distance(std::filesystem::directory_iterator(path_),
                                                std::filesystem::directory_iterator()));
}

}  // namespace lgrass::test
