#include "host/io/spice/deck.hpp"

#include "host/io/spice/commands.hpp"
#include "host/io/spice/expression.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail::spice {
namespace {

bool have_same_text(Span<const Statement> a, Span<const Statement> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const Statement& x, const Statement& y) { return x.text == y.text; });
}

class Sorter {
 public:
  Sorter(Deck& deck, Netlist& netlist)
      : deck_(deck), netlist_(netlist), open_{&deck.subcircuits.emplace_back()} {}

  void sort(Span<const Statement> statements) {
    open_[0]->body.reserve(statements.size());
    for (const Statement& statement : statements) {
      if (statement.text[0] != '.') {
        open_.back()->body.push_back(statement);
      } else {
        at_statement(netlist_, statement, [&] { command(statement); });
      }
    }
    if (open_.size() > 1)
      throw netlist_.error_at(open_.back()->header.line, "'.subckt' has no .ends");
  }

 private:
  void command(const Statement& statement) {
    std::string_view rest = statement.text;
    const std::string name = lower_case(next_word(rest));
    if (name == ".subckt") return open(statement, rest);
    if (name == ".ends") return close(statement, rest);
    if (is_listed(name, ".param .params")) return define(statement, rest);
    if (is_listed(name, ".opt .opti .option .options")) return set_options(statement, rest);
    if (name == ".temp") {
      temperature_is_set_ = true;
      rest = trim(rest);
      deck_.temperature = {starts_with(rest, "=") ? rest.substr(1) : rest, statement};
    } else if (name == ".model") {
      open_.back()->models.emplace(lower_case(next_word(rest)), statement);
    } else if (name == ".global") {
      for (auto node = take_node(rest); !node.empty(); node = take_node(rest))
        deck_.global_nodes.insert(lower_case(node));
    } else if (name == ".func") {
      if (is_built_in_function(trim(rest.substr(0, rest.find('(')))))
        throw ParseError{0, "redefines a function, which is not supported"};
    } else if (is_listed(name, kSweeps)) {
      warn_at(netlist_, statement.line,
              "the " + name +
                  " sweep is not run; the circuit is solved with its values as they are written");
    } else if (is_listed(name, kOtherAnalyses)) {
      warn_at(netlist_, statement.line,
              "the " + name + " analysis is not run; only the DC operating point is solved");
    } else if (is_listed(name, kHarmlessCommands)) {
      deck_.is_from_ltspice |= name == ".backanno";
    } else {
      open_.back()->body.push_back(statement);
    }
  }

  void open(const Statement& statement, std::string_view rest) {
    if (open_.size() > kMaxNetlistDepth)
      throw ParseError{0, "is past the limit of " + std::to_string(kMaxNetlistDepth) +
                              " definitions inside each other"};
    const std::vector<std::string_view> names = take_names(rest);
    if (names.empty()) throw ParseError{0, "has no name"};
    Subcircuit& subcircuit = deck_.subcircuits.emplace_back();
    subcircuit.header = statement;
    subcircuit.outer = open_.back();
    subcircuit.statements = {&statement, 1};
    for (std::size_t i = 1; i < names.size(); ++i) {
      if (!subcircuit.ports.emplace(lower_case(names[i]), i - 1).second)
        throw ParseError{0, "has the port " + in_quotes(names[i]) + " twice"};
    }
    open_.push_back(&subcircuit);
    open_names_.push_back(lower_case(names[0]));
    define(statement, rest);
  }

  void close(const Statement& statement, std::string_view rest) {
    if (open_.size() == 1) throw ParseError{0, "ends no subcircuit"};
    const std::string name = open_names_.back();
    if (const std::string_view said = next_word(rest);
        !said.empty() && lower_case(said) != name && open_.size() > 2)
      throw ParseError{0, "names " + in_quotes(said) + ", but the innermost open subcircuit is " +
                              in_quotes(name)};
    Subcircuit& closed = *open_.back();
    open_.pop_back();
    open_names_.pop_back();
    closed.statements = {closed.statements.data(),
                         static_cast<std::size_t>(&statement - closed.statements.data())};
    // A library is often included twice.
    const Subcircuit* first = open_.back()->subcircuits.emplace(name, &closed).first->second;
    if (!have_same_text(first->statements, closed.statements))
      throw netlist_.error_at(closed.header.line, "the subcircuit " + in_quotes(name) +
                                                      " is defined twice, in different ways");
  }

  void define(const Statement& statement, std::string_view rest) {
    for (const Token& assignment : split_assignments(rest))
      open_.back()->parameters.insert_or_assign(lower_case(assignment.name),
                                                Definition{assignment.value, statement});
  }

  void set_options(const Statement& statement, std::string_view rest) {
    std::vector<Token> options;
    split_tokens(rest, options);
    for (const Token& option : options) {
      const std::string name = lower_case(option.name.empty() ? option.value : option.name);
      const Definition value{option.value, statement};
      if (name == "temp") {
        if (!temperature_is_set_) deck_.temperature = value;
      } else if (name == "tnom") {
        deck_.nominal_temperature = value;
      } else if (name == "rshunt") {
        deck_.shunt = value;
      } else if (!is_listed(name, kHarmlessOptions) && !to_number(name)) {
        throw ParseError{
            0, "has the unsupported option " + in_quotes(name) + ", which may change the answer"};
      }
    }
  }

  Deck& deck_;
  Netlist& netlist_;
  std::vector<Subcircuit*> open_;
  std::vector<std::string> open_names_;
  /// .temp overrules the option.
  bool temperature_is_set_ = false;
};

}  // namespace

const Subcircuit* Subcircuit::find_subcircuit(std::string_view name) const {
  const auto found = subcircuits.find(lower_case(name));
  if (found != subcircuits.end()) return found->second;
  return outer != nullptr ? outer->find_subcircuit(name) : nullptr;
}

const Statement* Subcircuit::find_model(std::string_view name) const {
  const auto found = models.find(lower_case(name));
  if (found != models.end()) return &found->second;
  return outer != nullptr ? outer->find_model(name) : nullptr;
}

Deck::Deck(const Statements& statements, Netlist& netlist) {
  Sorter(*this, netlist).sort(statements.list);
}

Instance::Instance(std::string_view text, const Subcircuit& within)
    : name(next_word(text)), nodes(take_names(text)) {
  if (nodes.empty()) throw ParseError{0, "names no subcircuit"};
  subcircuit = within.find_subcircuit(nodes.back());
  if (subcircuit == nullptr)
    throw ParseError{0, "names the unknown subcircuit " + in_quotes(nodes.back())};
  nodes.pop_back();
  // CDL puts a slash before the subcircuit's name.
  if (!nodes.empty() && nodes.back() == "/") nodes.pop_back();
  if (nodes.size() != subcircuit->ports.size())
    throw ParseError{0, "has " + counted(nodes.size(), "node") + ", and its subcircuit has " +
                            counted(subcircuit->ports.size(), "port")};
  assignments = text;
}

}  // namespace lgrass::detail::spice
