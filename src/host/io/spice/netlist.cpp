// Expands a deck into a flat circuit.
#include "host/io/spice/netlist.hpp"

#include <cmath>

#include "host/io/entries/label_table.hpp"
#include "host/io/spice/elements.hpp"
#include "host/io/spice/survey.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace spice {
namespace {

class Expander {
 public:
  Expander(const Deck& deck, Netlist& netlist)
      : deck_(deck), netlist_(netlist), top_(deck.subcircuits[0], netlist), elements_(deck, top_) {
    names_.number_of("0");
    netlist_.nodes.emplace_back("0");
    netlist_.first_lines.push_back(0);
  }

  void run() {
    expand({top_, "", {}});
    if (deck_.shunt) add_shunts(*deck_.shunt);
    if (capacitors_ > 0)
      add_note(netlist_, Code::left_out, counted(capacitors_, "capacitor") + " left open");
  }

 private:
  struct Place {
    Scope& scope;
    /// Such as "X1.X2.".
    std::string prefix;
    std::vector<NodeId> ports;
  };

  void expand(const Place& place) {
    for (const Statement& statement : place.scope.subcircuit().body) {
      at_statement(netlist_, statement, [&] {
        const char kind = lower(statement.text[0]);
        if (kind == 'x') return add_instance(statement, place);
        if (kind == 'r' || kind == 'v' || kind == 'i' || kind == 'c' || kind == 'l')
          return add_element(kind, statement, place);
        if (kind == '.') throw ParseError{0, "is not supported, and may change the answer"};
        // Coupled inductors are shorts like any others.
        if (kind != 'k' || words_of(statement.text).size() < 4)
          throw ParseError{0, "is an unknown element; R, I, V, C, L, K and X are known"};
      });
    }
  }

  bool is_global(std::string_view key) const {
    return key == "0" || key == "gnd" || starts_with(key, "$g_") ||
           deck_.global_nodes.count(key) > 0;
  }

  NodeId node(std::string_view name, const Place& place, std::uint64_t line) {
    key_.resize(name.size());
    std::transform(name.begin(), name.end(), key_.begin(), lower);
    if (key_ == "gnd") return Netlist::kGround;
    const bool is_inner = !place.prefix.empty() && !is_global(key_);
    if (is_inner) {
      const auto& ports = place.scope.subcircuit().ports;
      if (const auto port = ports.find(key_); port != ports.end()) return place.ports[port->second];
      key_.insert(0, lower_case(place.prefix));
    }
    const NodeId id = names_.number_of(key_);
    if (id == netlist_.nodes.size()) {
      if (id == kMaxNodes) throw ParseError{0, "is past the limit on nodes"};
      netlist_.nodes.emplace_back(is_inner ? place.prefix : "").append(name);
      netlist_.first_lines.push_back(line);
    }
    return id;
  }

  void add_instance(const Statement& statement, const Place& place) {
    const Instance instance(statement.text, place.scope.subcircuit());
    Scope scope(instance, place.scope);
    Place inner{scope, place.prefix + std::string(instance.name) + ".", {}};
    for (const std::string_view name : instance.nodes)
      inner.ports.push_back(node(name, place, statement.line));
    for (const auto& [name, port] : instance.subcircuit->ports) {
      if (is_global(name) && node(name, inner, statement.line) != inner.ports[port])
        throw ParseError{0, "joins another node to the port " + in_quotes(name) +
                                ", which is also a global node"};
    }
    expand(inner);
    scope.require_arguments_used();
  }

  void add_element(char kind, const Statement& statement, const Place& place) {
    std::string_view text = statement.text;
    const std::string_view name = next_word(text);
    const std::string_view from = take_node(text);
    const std::string_view to = take_node(text);
    if (to.empty() || std::find(from.data(), text.data(), '=') != text.data())
      throw ParseError{0, "needs two nodes and a value"};
    const Branch branch = elements_.read(kind, text, place.scope);
    const Netlist::Element ends{node(from, place, statement.line), node(to, place, statement.line),
                                0, statement.line};
    const auto with = [&](double value) {
      return Netlist::Element{ends.from, ends.to, value, ends.line};
    };

    const double ohms = branch.ohms.value_or(0);
    const double volts = branch.volts.value_or(0);
    if (ohms > 0 && volts != 0) {
      netlist_.batteries.push_back({with(volts), ohms});
    } else if (ohms > 0) {
      netlist_.resistors.push_back(with(ohms));
    } else if (branch.ohms || branch.volts) {
      netlist_.voltage_sources.push_back(with(volts));
      netlist_.voltage_source_names.push_back(place.prefix + std::string(name));
    }
    if (branch.parallel_ohms) netlist_.resistors.push_back(with(*branch.parallel_ohms));
    if (branch.amperes) netlist_.current_sources.push_back(with(*branch.amperes));
    if (branch.warning != nullptr)
      warn_at(netlist_, statement.line, in_quotes(name) + " " + branch.warning);
    capacitors_ += kind == 'c' ? 1 : 0;
  }

  void add_shunts(const Definition& shunt) {
    const double ohms = top_.value_of(shunt);
    if (!(ohms > 0) || std::isinf(1 / ohms))
      throw netlist_.error_at(shunt.statement.line, "rshunt must be positive");
    for (NodeId id = 1; id < netlist_.nodes.size(); ++id)
      netlist_.resistors.push_back({id, Netlist::kGround, ohms, shunt.statement.line});
  }

  const Deck& deck_;
  Netlist& netlist_;
  Scope top_;
  ElementReader elements_;
  Dictionary names_;
  std::string key_;
  std::size_t capacitors_ = 0;
};

}  // namespace
}  // namespace spice

Netlist parse_netlist(TextInput& input, const ReadOptions& options, const FileInfo& info) {
  using namespace spice;
  Netlist netlist;
  netlist.path = display_name(info.path);
  const bool may_include = input.is_regular() && info.member.empty();
  const Statements statements = read_statements(
      input, may_include ? std::optional(info.path) : std::nullopt, options, netlist);
  Deck deck(statements, netlist);
  if (statements.title && is_element_after_all(*statements.title, deck, netlist)) {
    std::vector<Statement>& body = deck.subcircuits[0].body;
    body.insert(body.begin(), *statements.title);
  }
  survey(deck, options.max_unpacked_bytes, netlist);
  Expander(deck, netlist).run();
  return netlist;
}

}  // namespace lgrass::detail
