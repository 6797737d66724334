// The statements sorted into subcircuits, with their parameters, models and settings. Nothing is
// evaluated yet, since a definition may come after its use.
#pragma once

#include <map>
#include <set>

#include "host/io/spice/statements.hpp"

namespace lgrass::detail::spice {

/// An expression, and the statement to blame for it.
struct Definition {
  std::string_view expression;
  Statement statement;
};

/// All names here are in lower case.
struct Subcircuit {
  Statement header{};
  /// Where it is defined. Null for the netlist's top.
  const Subcircuit* outer = nullptr;
  std::map<std::string, std::size_t, std::less<>> ports;
  /// The last definition of a name holds everywhere, as in ngspice.
  std::map<std::string, Definition, std::less<>> parameters;
  std::map<std::string, const Subcircuit*> subcircuits;
  std::map<std::string, Statement> models;
  /// Elements, instances, and commands that are an error if it is ever used.
  std::vector<Statement> body;
  /// All of its text, its inner definitions' too.
  Span<const Statement> statements;

  /// These look outward, and return null for an unknown name.
  const Subcircuit* find_subcircuit(std::string_view name) const;
  const Statement* find_model(std::string_view name) const;
};

struct Deck {
  /// The statements must outlive it. Adds notes to the netlist, and throws InputError.
  Deck(const Statements& statements, Netlist& netlist);

  /// The first is the top.
  std::deque<Subcircuit> subcircuits;
  std::set<std::string, std::less<>> global_nodes;
  std::optional<Definition> temperature;
  std::optional<Definition> nominal_temperature;
  /// From every node to ground.
  std::optional<Definition> shunt;
  bool is_from_ltspice = false;
};

/// An X line.
struct Instance {
  /// Throws ParseError with no line.
  Instance(std::string_view text, const Subcircuit& within);

  std::string_view name;
  std::vector<std::string_view> nodes;
  const Subcircuit* subcircuit;
  std::string_view assignments;
};

}  // namespace lgrass::detail::spice
