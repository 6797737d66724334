#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lgrass/io.hpp"

namespace lgrass::bench {

/// Loaded only when its turn comes, so that one graph is in memory at a time.
struct Input {
  std::string name;
  /// Inputs of one sweep share this; it is empty for others.
  std::string series;
  std::function<GraphFile()> load;
  /// Reads it again on so many threads. Empty unless it is a regular file.
  std::function<void(int threads)> read_again = {};
};

Input file_input(const std::string& path, const ReadOptions& options);
/// From FAMILY:NODES[:EDGES[:SEED[:WEIGHTS]]].
Input generated_input(const std::string& text);
/// From FAMILY:FIRST:LAST[:EDGES_PER_NODE[:WEIGHTS]], with about three sizes to a factor of ten.
std::vector<Input> sweep_inputs(const std::string& text);

}  // namespace lgrass::bench
