#pragma once

#include <string>
#include <vector>

#include "lgrass/io.hpp"
#include "lgrass/solve.hpp"

namespace lgrass {

/// A circuit at DC: capacitors are left out, and inductors are sources of 0 V.
struct Netlist {
  /// Node 0 is ground.
  static constexpr NodeId kGround = 0;

  struct Element {
    NodeId from = 0;
    NodeId to = 0;
    /// Ohms; amperes that flow through the source from `from` to `to`; or V(from) - V(to).
    double value = 0;
    std::uint64_t line = 0;
  };

  std::string path;
  /// In the order of their first lines, and as those spell them.
  std::vector<std::string> nodes;
  std::vector<std::uint64_t> first_lines;
  std::vector<Element> resistors;
  std::vector<Element> current_sources;
  std::vector<Element> voltage_sources;
  std::vector<std::string> voltage_source_names;
  std::vector<std::string> notes;
};

/// Throws InputError. Of the options, only those on encodings and archives apply.
Netlist read_netlist(const std::string& path, const ReadOptions& options = {});

struct OperatingPoint {
  /// `x` has the voltage of each of the netlist's nodes.
  Solution solution;
  /// The largest difference between a node and the supply of its net.
  double worst_drop = 0;
  NodeId worst_node = Netlist::kGround;
  double worst_supply = 0;
};

/// Throws InputError for a floating node, or for sources that conflict.
OperatingPoint solve(const Netlist& netlist, const SolveOptions& options = {});

}  // namespace lgrass
