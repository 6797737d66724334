#pragma once

#include <set>
#include <string>
#include <tuple>

#include "lgrass/io.hpp"

namespace lgrass::test {

/// Reads text as if it were piped in under this name.
GraphFile read_text(const std::string& text, const ReadOptions& options = {},
                    const std::string& name = "input");

/// The message with which the text is refused, as the command shows it, or "(accepted)".
std::string refusal_of(const std::string& text, const ReadOptions& options = {},
                       const std::string& name = "input");

/// Such as "a-b:1 b-c:0.5", in edge order.
std::string edges_of(const GraphFile& file);

/// The same however the nodes are numbered.
std::set<std::tuple<std::string, std::string, double>> labelled_edges(const GraphFile& file);

/// Every edge, through a real file.
std::string written_as(const GraphFile& file, Format format);

std::string contents_of(const std::string& path);

/// Empty if LGRASS_TEST_DATA is unset.
std::string test_data(const std::string& name);

class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  std::string write(const std::string& name, const std::string& bytes) const;
  std::size_t count_files() const;

 private:
  std::string path_;
};

}  // namespace lgrass::test
