#pragma once

#include <string>
#include <vector>

#include "lgrass/detail/unpacking.hpp"
#include "lgrass/io.hpp"
#include "lgrass/solve.hpp"

namespace lgrass {

/// Of includes, of subcircuits, and of parameters that are defined by others.
inline constexpr std::size_t kMaxNetlistDepth = 64;
inline constexpr std::size_t kMaxIncludes = 10'000;
/// The text of files that are included more than once, past their first time.
inline constexpr std::uint64_t kMaxRepeatedIncludeBytes = std::uint64_t{1} << 26;
/// What the instances of subcircuits may expand to: elements and instances, and their text.
inline constexpr std::uint64_t kMaxExpandedElements = 50'000'000;
inline constexpr std::uint64_t kMaxExpandedBytes = std::uint64_t{1} << 33;

/// A flat circuit at DC: capacitors are left out, and inductors are sources of 0 V or resistors.
struct Netlist {
  /// Node 0 is ground.
  static constexpr NodeId kGround = 0;

  struct Element {
    NodeId from = 0;
    NodeId to = 0;
    /// Ohms; amperes that flow through the source from `from` to `to`; or V(from) - V(to).
    double value = 0;
    /// For error_at(). In the netlist's own file, it is the line's number.
    std::uint64_t line = 0;
  };

  /// A voltage source with a resistance in series.
  struct Battery {
    Element source;
    double ohms = 0;
  };

  /// A line of included[i] has i + 1 above this many bits.
  static constexpr int kLineBits = 40;

  std::string path;
  /// In the order of their first lines, and as those spell them. Node n of instance X1 is X1.n.
  std::vector<std::string> nodes;
  std::vector<std::uint64_t> first_lines;
  std::vector<Element> resistors;
  std::vector<Element> current_sources;
  std::vector<Element> voltage_sources;
  std::vector<std::string> voltage_source_names;
  std::vector<std::string> notes;
  /// Those of the notes where something was guessed, or not acted on.
  std::vector<std::string> warnings = {};
  std::vector<Battery> batteries = {};
  std::vector<std::string> included = {};
  /// The notes, with their codes.
  std::vector<Message> messages = {};

  /// Names the file and the line that an element's `line` stands for.
  InputError error_at(std::uint64_t line, const std::string& cause) const;
};

/// Throws InputError. Of the options, only those on encodings and archives apply.
Netlist read_netlist(const std::string& path, const ReadOptions& options = {});

/// The nodes that would all be at one voltage if no current flowed. A node belongs to the source,
/// or to ground, that its path of least resistance leads to.
struct SupplyNet {
  double supply = 0;
  std::size_t nodes = 0;
  /// The largest difference between one of them and the supply.
  double worst_drop = 0;
  NodeId worst_node = Netlist::kGround;
};

struct OperatingPoint {
  /// `x` has the voltage of each of the netlist's nodes. `residual` and `error` are of the drops.
  Solution solution;
  /// The largest difference between a node and the supply of its net.
  double worst_drop = 0;
  NodeId worst_node = Netlist::kGround;
  double worst_supply = 0;
  /// Those with a node that no source fixes, the worst first.
  std::vector<SupplyNet> nets = {};
};

/// Throws InputError for a floating node, or for sources that conflict.
OperatingPoint solve(const Netlist& netlist, const SolveOptions& options = {});

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::Netlist, &lgrass::Netlist::path, &lgrass::Netlist::nodes,
               &lgrass::Netlist::first_lines, &lgrass::Netlist::resistors,
               &lgrass::Netlist::current_sources, &lgrass::Netlist::voltage_sources,
               &lgrass::Netlist::voltage_source_names, &lgrass::Netlist::notes,
               &lgrass::Netlist::warnings, &lgrass::Netlist::batteries, &lgrass::Netlist::included);
