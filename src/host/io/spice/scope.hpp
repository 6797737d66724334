#pragma once

#include "host/io/spice/deck.hpp"

namespace lgrass::detail::spice {

/// The parameters of one instance, each evaluated when it is first needed. A name that the
/// subcircuit lacks is looked up in the instance that holds it, and so on to the top.
class Scope {
 public:
  /// The top.
  Scope(const Subcircuit& top, const Netlist& netlist) : subcircuit_(top), netlist_(netlist) {}
  /// Throws ParseError with no line for assignments that are wrong.
  Scope(const Instance& instance, Scope& caller);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope() = default;

  const Subcircuit& subcircuit() const { return subcircuit_; }
  /// How many of this instance stand in parallel, with those of the instances around it.
  double multiplier() const { return multiplier_; }

  /// Throws ParseError with no line, or InputError about a definition that it needs.
  double value_of(std::string_view expression);
  double value_of(const Definition& definition);

  /// Once the body is done: a name that the subcircuit does not declare must at least be used.
  void require_arguments_used() const;

 private:
  struct Value {
    double number = 0;
    bool is_pending = false;
    bool is_used = false;
  };

  std::optional<double> find(const std::string& name);
  double argument(const std::string& name, std::string_view expression,
                  std::set<std::string>& borrowed);
  bool defines(const std::string& name) const;
  std::size_t& depth() { return caller_ != nullptr ? caller_->depth() : depth_; }

  const Subcircuit& subcircuit_;
  const Netlist& netlist_;
  Scope* caller_ = nullptr;
  double multiplier_ = 1;
  std::map<std::string, Value> values_;
  std::size_t depth_ = 0;
};

}  // namespace lgrass::detail::spice
