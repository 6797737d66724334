#include "host/io/spice/scope.hpp"

#include "host/io/spice/expression.hpp"
#include "host/io/spice/tokens.hpp"

namespace lgrass::detail::spice {
namespace {

double known(const std::string& name, std::optional<double> value) {
  constexpr double kPi = 3.141592653589793;
  if (!value && name != "pi")
    throw ParseError{
        0, "uses " + in_quotes(name) + ", which is no parameter, or is defined by itself"};
  return value.value_or(kPi);
}

}  // namespace

Scope::Scope(const Instance& instance, Scope& caller)
    : subcircuit_(*instance.subcircuit),
      netlist_(caller.netlist_),
      caller_(&caller),
      multiplier_(caller.multiplier_) {
  std::set<std::string> given;
  std::set<std::string> borrowed;
  for (const Token& assignment : split_assignments(instance.assignments)) {
    const std::string name = lower_case(assignment.name);
    const bool is_declared = subcircuit_.parameters.count(name) > 0;
    if (!given.insert(name).second)
      throw ParseError{0, "sets " + in_quotes(assignment.name) + " twice"};
    const double value = argument(name, assignment.value, borrowed);
    if (name == "m" && !is_declared) {
      if (!(value > 0)) throw ParseError{0, "has a multiplier that is not positive"};
      multiplier_ *= value;
    } else if (!is_declared && caller.defines(name)) {
      throw ParseError{
          0, "sets " + in_quotes(assignment.name) + ", which its subcircuit does not declare"};
    } else {
      values_[name].number = value;
    }
  }
  // ngspice takes such a name for the subcircuit's own, and other simulators for the caller's.
  for (const std::string& name : borrowed) {
    if (find(name) != caller.find(name))
      throw ParseError{0, "passes on " + in_quotes(name) +
                              ", which its subcircuit has another value for; simulators differ on "
                              "which is meant, so rename one"};
  }
}

double Scope::argument(const std::string& name, std::string_view expression,
                       std::set<std::string>& borrowed) {
  const auto parameter = [&](std::string_view word) {
    const std::string used = lower_case(word);
    const std::optional<double> outside = caller_->find(used);
    if (outside && used != name && subcircuit_.parameters.count(used) > 0) borrowed.insert(used);
    const auto earlier = values_.find(used);
    return known(used, !outside && earlier != values_.end() ? earlier->second.number : outside);
  };
  return evaluate(expression, parameter, depth());
}

bool Scope::defines(const std::string& name) const {
  return values_.count(name) > 0 || subcircuit_.parameters.count(name) > 0 ||
         (caller_ != nullptr && caller_->defines(name));
}

std::optional<double> Scope::find(const std::string& name) {
  const auto value = values_.find(name);
  if (value != values_.end() && !value->second.is_pending) {
    value->second.is_used = true;
    return value->second.number;
  }
  const auto definition = subcircuit_.parameters.find(name);
  if (value == values_.end() && definition != subcircuit_.parameters.end()) {
    values_[name].is_pending = true;
    const double number = value_of(definition->second);
    values_[name] = {number};
    return number;
  }
  // In its own default, as in r={r}, a name is the caller's.
  return caller_ != nullptr ? caller_->find(name) : std::nullopt;
}

double Scope::value_of(std::string_view expression) {
  if (const std::optional<double> number = to_number(expression)) return *number;
  const auto parameter = [&](std::string_view word) {
    const std::string name = lower_case(word);
    return known(name, find(name));
  };
  return evaluate(expression, parameter, depth());
}

double Scope::value_of(const Definition& definition) {
  return at_statement(netlist_, definition.statement,
                      [&] { return value_of(definition.expression); });
}

void Scope::require_arguments_used() const {
  for (const auto& [name, value] : values_) {
    if (!value.is_used && subcircuit_.parameters.count(name) == 0)
      throw ParseError{
          0, "sets " + in_quotes(name) + ", which its subcircuit neither declares nor uses"};
  }
}

}  // namespace lgrass::detail::spice
