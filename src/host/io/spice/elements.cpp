#include "host/io/spice/elements.hpp"

#include <cmath>

#include "host/io/spice/sources.hpp"

namespace lgrass::detail::spice {
namespace {

constexpr double kRoomTemperature = 27;
// Ratings and part numbers, as schematic editors write them.
constexpr std::string_view kRatings = "tol pwr mfg pn type v irms ipk";

double checked_ohms(double ohms) {
  if (!(ohms >= 0) || std::isinf(ohms) || (ohms > 0 && std::isinf(1 / ohms)))
    throw ParseError{0, "has a resistance that is negative, infinite, or too small to invert"};
  return ohms;
}

// In LTspice, a parallel resistance of 0 is none.
std::optional<double> in_parallel(std::optional<double> ohms, double copies) {
  return ohms.value_or(0) != 0 ? std::optional(checked_ohms(*ohms / copies)) : std::nullopt;
}

}  // namespace

Branch ElementReader::read(char kind, std::string_view text, Scope& scope) {
  scope_ = &scope;
  // Nearly every line of a power grid has just a number.
  if (const auto value = scope.multiplier() == 1 ? to_number(trim(text)) : std::nullopt) {
    if (kind == 'r') return {std::nullopt, checked_ohms(*value)};
    if (kind == 'v') return {value};
    if (kind == 'i') return {std::nullopt, std::nullopt, std::nullopt, value};
  }
  split_tokens(text, tokens_);
  if (kind == 'r') return resistor();
  return kind == 'c' || kind == 'l' ? reactor(kind == 'l') : source(kind == 'v');
}

std::optional<std::string_view> ElementReader::take(std::string_view names) {
  const auto is_named = [&](const Token& token) {
    return !token.name.empty() && is_listed(token.name, names);
  };
  const auto found = std::find_if(tokens_.begin(), tokens_.end(), is_named);
  if (found == tokens_.end()) return std::nullopt;
  if (std::any_of(found + 1, tokens_.end(), is_named))
    throw ParseError{0, "sets " + in_quotes(found->name) + " twice"};
  // What follows must not pass for a value of the keyword before.
  if (found + 1 != tokens_.end() && found[1].name.empty() && !is_source_keyword(found[1]) &&
      scope_->subcircuit().find_model(found[1].value) == nullptr)
    refuse_token(found[1]);
  const std::string_view value = found->value;
  tokens_.erase(found);
  return value;
}

std::optional<double> ElementReader::take_value(std::string_view names) {
  const std::optional<std::string_view> text = take(names);
  return text ? std::optional(scope_->value_of(*text)) : std::nullopt;
}

void ElementReader::refuse_rest(std::string_view harmless) const {
  for (const Token& token : tokens_) {
    if (token.name.empty() || !(is_listed(token.name, harmless) || is_listed(token.name, kRatings)))
      refuse_token(token);
  }
}

double ElementReader::multiplier() {
  const double copies = take_value("m").value_or(1) * scope_->multiplier();
  if (!(copies > 0) || std::isinf(copies))
    throw ParseError{0, "has a multiplier that is not positive and finite"};
  return copies;
}

Branch ElementReader::resistor() {
  std::optional<std::string_view> second_coefficient;
  std::optional<std::string_view> value;
  const Statement* model = nullptr;
  for (auto token = tokens_.begin(); token != tokens_.end();) {
    if (!token->name.empty()) {
      ++token;
      continue;
    }
    const Statement* named =
        starts_name(token->value[0]) ? scope_->subcircuit().find_model(token->value) : nullptr;
    if (named != nullptr && model == nullptr) {
      model = named;
    } else if (token != tokens_.begin() && is_listed(token[-1].name, "tc") && !second_coefficient) {
      second_coefficient = token->value;
    } else if (token != tokens_.begin() || std::exchange(value, token->value)) {
      refuse_token(*token);
    }
    token = tokens_.erase(token);
  }
  if (const std::optional<std::string_view> named = take("r resistance")) {
    if (std::exchange(value, named)) throw ParseError{0, "has two resistances"};
  }
  Branch branch;
  if (!value && (model != nullptr || !tokens_.empty()))
    throw ParseError{0, "has no resistance of its own"};
  if (!value) branch.warning = "has no value, and is taken for 1 milliohm, as in ngspice";
  const double ohms = value ? scope_->value_of(*value) : 1e-3;
  const double scale = take_value("scale").value_or(1);
  const double heated = heating(model, second_coefficient);
  branch.ohms = checked_ohms(ohms * scale * heated / multiplier());
  refuse_rest("ac noise noisy l w");
  return branch;
}

double ElementReader::heating(const Statement* model,
                              std::optional<std::string_view> second_coefficient) {
  std::optional<double> linear = take_value("tc1 tc");
  std::optional<double> quadratic =
      second_coefficient ? scope_->value_of(*second_coefficient) : take_value("tc2");
  const std::optional<double> own_temperature = take_value("temp");
  const double above_circuit = take_value("dtemp").value_or(0);
  std::optional<double> nominal;
  if (model != nullptr) {
    std::vector<Token> settings;
    split_tokens(model->text, settings);
    if (settings.size() < 3 || !is_listed(settings[2].value, "r res"))
      throw ParseError{0, "names a model that is no resistor's"};
    for (const Token& setting : Span<const Token>(settings).subspan(3)) {
      if (!is_listed(setting.name, "tc1 tc2 tnom kf af"))
        throw ParseError{0, "has a model with the unsupported " +
                                in_quotes(setting.name.empty() ? setting.value : setting.name)};
      if (is_listed(setting.name, "tc1") && !linear) linear = scope_->value_of(setting.value);
      if (is_listed(setting.name, "tc2") && !quadratic) quadratic = scope_->value_of(setting.value);
      if (is_listed(setting.name, "tnom")) nominal = scope_->value_of(setting.value);
    }
  }
  if (!linear && !quadratic) return 1;
  const auto of_circuit = [&](const std::optional<Definition>& setting) {
    return setting ? top_.value_of(*setting) : kRoomTemperature;
  };
  const double warmer =
      (own_temperature ? *own_temperature : of_circuit(deck_.temperature) + above_circuit) -
      (nominal ? *nominal : of_circuit(deck_.nominal_temperature));
  return 1 + linear.value_or(0) * warmer + quadratic.value_or(0) * warmer * warmer;
}

// Its own value, and its model, do not matter at DC.
Branch ElementReader::reactor(bool is_inductor) {
  if (tokens_.empty()) throw ParseError{0, "needs two nodes and a value"};
  const auto is_own = [](const Token& token) {
    return token.name.empty() && !is_listed(token.value, "rser rpar r m");
  };
  tokens_.erase(std::remove_if(tokens_.begin(), tokens_.end(), is_own), tokens_.end());
  const double copies = multiplier();
  Branch branch;
  branch.parallel_ohms = in_parallel(take_value("rpar"), copies);
  if (is_inductor) {
    const std::optional<double> series = take_value("rser r");
    branch.ohms = checked_ohms(series.value_or(0) / copies);
    if (!series && deck_.is_from_ltspice)
      branch.warning = "has no Rser, and is taken for a short; LTspice's default is 1 milliohm";
  }
  refuse_rest(
      "c cap capacitance q l inductance flux ic tc tc1 tc2 temp dtemp scale w nt rser lser cpar "
      "rlshunt");
  return branch;
}

Branch ElementReader::source(bool is_voltage) {
  Branch branch;
  if (tokens_.empty() && !is_voltage) branch.warning = "has no value, and is taken for 0 A";
  const double copies = multiplier();
  const std::optional<double> series = is_voltage ? take_value("rser") : std::nullopt;
  branch.parallel_ohms = in_parallel(take_value("rpar"), copies);
  const bool starts_early = take_value("td").value_or(0) < 0;
  take("cpar");
  take("r");  // Where a PWL repeats from.

  const double value = dc_value_of(tokens_, *scope_, starts_early);
  (is_voltage ? branch.volts : branch.amperes) = value * (is_voltage ? 1 : copies);
  if (!std::isfinite(is_voltage ? *branch.volts : *branch.amperes))
    throw ParseError{0, "has no finite DC value"};
  if (series) branch.ohms = checked_ohms(*series / copies);
  return branch;
}

}  // namespace lgrass::detail::spice
