// Effective resistances, where each edge is a conductance of its weight.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lgrass/devices.hpp"
#include "lgrass/io.hpp"

namespace lgrass {

struct NodePair {
  NodeId u;
  NodeId v;
};

struct ResistanceOptions {
  /// A value that is not an estimate is within 100 times this of itself.
  double tolerance = 1e-8;
  /// With a chance of 99%, every estimate is within this share of its value.
  double epsilon = 0.3;
  std::uint64_t seed = 1;
  int threads = 0;
  Hooks hooks = {};
  /// Where the solves run. `cuda` takes them in place of a factor, so the edges of a large graph
  /// then get estimates.
  Backend backend = Backend::cpu;
  int device = 0;
  std::size_t cuda_min_edges = kByCostModel;
};

struct Resistances {
  /// Infinite between components.
  std::vector<double> values;
  /// Present if they are estimates.
  std::optional<double> epsilon;
  /// How many right-hand sides were solved. Inverting a factor for every edge counts as one.
  std::size_t solves = 0;
  /// Some may be further off than promised, and a note says why.
  bool is_in_doubt = false;
  std::vector<std::string> notes;
  /// The notes, with their codes.
  std::vector<Message> messages = {};
  /// `cuda` if the GPU took part, and then `device` says in what. Never `automatic`.
  Backend backend = Backend::cpu;
  std::optional<DeviceUsage> device = {};
};

/// In the order of the pairs. Many pairs share a factor, or if they are among few nodes cost one
/// solve a node.
Resistances resistances(const Graph& graph, Span<const NodePair> pairs,
                        const ResistanceOptions& options = {});

/// By EdgeId. They are exact where that costs no more than estimates, as on most meshes and small
/// graphs.
Resistances edge_resistances(const Graph& graph, const ResistanceOptions& options = {});

/// The ends of each edge.
std::vector<NodePair> pairs_of(const Graph& graph);

struct PairsFile {
  std::vector<NodePair> pairs;
  /// Sentences on what reading guessed, or left out.
  std::vector<std::string> notes;
  /// The notes, with their codes.
  std::vector<Message> messages = {};
};

/// A table with two of the graph's labels in each row. Throws InputError.
PairsFile read_pairs(const std::string& path, const GraphFile& graph);

/// A line `u v resistance` for each pair, or CSV with a header if the name says so.
void write_resistances(OutputFile& output, Span<const NodePair> pairs, Span<const double> values,
                       const Labels& labels);

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::ResistanceOptions, &lgrass::ResistanceOptions::tolerance,
               &lgrass::ResistanceOptions::epsilon, &lgrass::ResistanceOptions::seed,
               &lgrass::ResistanceOptions::threads, &lgrass::ResistanceOptions::hooks);
LGRASS_UNPACKS(lgrass::Resistances, &lgrass::Resistances::values, &lgrass::Resistances::epsilon,
               &lgrass::Resistances::solves, &lgrass::Resistances::is_in_doubt,
               &lgrass::Resistances::notes);
LGRASS_UNPACKS(lgrass::PairsFile, &lgrass::PairsFile::pairs, &lgrass::PairsFile::notes);
