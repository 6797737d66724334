// What an R, C, L, V or I line is at DC.
#pragma once

#include "host/io/spice/scope.hpp"
#include "host/io/spice/tokens.hpp"

namespace lgrass::detail::spice {

/// Between an element's two nodes, with every multiplier applied. Any of it may be absent.
struct Branch {
  /// With both, they are in series. Ohms of 0 are a short.
  std::optional<double> volts = std::nullopt;
  std::optional<double> ohms = std::nullopt;
  /// These are in parallel with that.
  std::optional<double> parallel_ohms = std::nullopt;
  std::optional<double> amperes = std::nullopt;
  /// What was assumed, if the line may be damaged.
  const char* warning = nullptr;
};

class ElementReader {
 public:
  ElementReader(const Deck& deck, Scope& top) : deck_(deck), top_(top) {}

  /// `kind` is the lower-case letter, and `text` what follows the nodes. Throws ParseError with no
  /// line.
  Branch read(char kind, std::string_view text, Scope& scope);

 private:
  Branch resistor();
  Branch reactor(bool is_inductor);
  Branch source(bool is_voltage);
  double heating(const Statement* model, std::optional<std::string_view> second_coefficient);
  double multiplier();

  /// The value of name=, where the names are synonyms.
  std::optional<std::string_view> take(std::string_view names);
  std::optional<double> take_value(std::string_view names);
  void refuse_rest(std::string_view harmless) const;

  const Deck& deck_;
  Scope& top_;
  Scope* scope_ = nullptr;
  /// Those that are not yet taken.
  std::vector<Token> tokens_;
};

}  // namespace lgrass::detail::spice
