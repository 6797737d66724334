// By precedence climbing.
#include "host/io/spice/expression.hpp"

#include <array>
#include <cmath>

#include "host/io/spice/tokens.hpp"
#include "lgrass/netlist.hpp"

namespace lgrass::detail::spice {
namespace {

double truth(bool holds) { return holds ? 1 : 0; }

struct Function {
  std::string_view names;
  std::size_t arguments;
  double (*apply)(double, double);
};

constexpr std::array<Function, 20> kFunctions{{
    {"sqrt", 1, [](double x, double) { return std::sqrt(x); }},
    {"sqr", 1, [](double x, double) { return x * x; }},
    {"abs", 1, [](double x, double) { return std::abs(x); }},
    {"exp", 1, [](double x, double) { return std::exp(x); }},
    {"ln log", 1, [](double x, double) { return std::log(x); }},
    {"log10", 1, [](double x, double) { return std::log10(x); }},
    {"sin", 1, [](double x, double) { return std::sin(x); }},
    {"cos", 1, [](double x, double) { return std::cos(x); }},
    {"tan", 1, [](double x, double) { return std::tan(x); }},
    {"atan arctan", 1, [](double x, double) { return std::atan(x); }},
    {"tanh", 1, [](double x, double) { return std::tanh(x); }},
    {"floor", 1, [](double x, double) { return std::floor(x); }},
    {"ceil", 1, [](double x, double) { return std::ceil(x); }},
    {"int", 1, [](double x, double) { return std::trunc(x); }},
    {"nint", 1, [](double x, double) { return std::nearbyint(x); }},
    {"sgn", 1, [](double x, double) { return truth(x > 0) - truth(x < 0); }},
    {"min", 2, [](double x, double y) { return std::min(x, y); }},
    {"max", 2, [](double x, double y) { return std::max(x, y); }},
    {"pow", 2, [](double x, double y) { return std::pow(x, y); }},
    {"pwr", 2, [](double x, double y) { return std::pow(std::abs(x), y); }},
}};

const Function* find_function(std::string_view name) {
  const auto* found =
      std::find_if(kFunctions.begin(), kFunctions.end(),
                   [&](const Function& known) { return is_listed(name, known.names); });
  return found == kFunctions.end() ? nullptr : found;
}

struct Operator {
  std::string_view sign;
  int precedence;
  double (*apply)(double, double);
};

// A sign comes before any that it starts with.
constexpr std::array<Operator, 14> kOperators{{
    {"||", 1, [](double x, double y) { return truth(x != 0 || y != 0); }},
    {"&&", 2, [](double x, double y) { return truth(x != 0 && y != 0); }},
    {"==", 3, [](double x, double y) { return truth(x == y); }},
    {"!=", 3, [](double x, double y) { return truth(x != y); }},
    {"<>", 3, [](double x, double y) { return truth(x != y); }},
    {"<=", 3, [](double x, double y) { return truth(x <= y); }},
    {">=", 3, [](double x, double y) { return truth(x >= y); }},
    {"<", 3, [](double x, double y) { return truth(x < y); }},
    {">", 3, [](double x, double y) { return truth(x > y); }},
    {"+", 4, [](double x, double y) { return x + y; }},
    {"-", 4, [](double x, double y) { return x - y; }},
    {"*", 5, [](double x, double y) { return x * y; }},
    {"/", 5, [](double x, double y) { return x / y; }},
    {"%", 5, [](double x, double y) { return std::fmod(x, y); }},
}};

class Evaluator {
 public:
  Evaluator(std::string_view text, FunctionRef<double(std::string_view)> parameter,
            std::size_t& depth)
      : whole_(text), rest_(text), parameter_(parameter), depth_(depth) {}

  double run() {
    const double value = choice();
    if (!trim(rest_).empty()) refuse("has the unexpected " + in_quotes(trim(rest_)));
    if (!std::isfinite(value)) refuse("has no finite value");
    return value;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw ParseError{0, "has the value " + in_quotes(whole_) + ", which " + cause};
  }

  bool take(std::string_view sign) {
    rest_ = trim(rest_);
    if (!starts_with(rest_, sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  void expect(std::string_view sign) {
    if (!take(sign)) refuse("lacks a " + in_quotes(sign));
  }

  double choice() {
    if (++depth_ > 4 * kMaxNetlistDepth) refuse("is nested too deeply");
    double value = binary(1, true);
    if (take("?")) {
      const double if_true = choice();
      expect(":");
      const double if_false = choice();
      value = std::isnan(value) ? value : value != 0 ? if_true : if_false;
    }
    --depth_;
    return value;
  }

  // A NaN stays one, though a comparison would hide it.
  static double apply(double (*operation)(double, double), double x, double y) {
    return std::isnan(x) || std::isnan(y) ? NAN : operation(x, y);
  }

  double binary(int least_precedence, bool is_leading) {
    double value = signed_power(is_leading);
    while (true) {
      rest_ = trim(rest_);
      const auto* next =
          std::find_if(kOperators.begin(), kOperators.end(),
                       [&](const Operator& known) { return starts_with(rest_, known.sign); });
      if (next == kOperators.end() || next->precedence < least_precedence) return value;
      rest_.remove_prefix(next->sign.size());
      value = apply(next->apply, value, binary(next->precedence + 1, false));
    }
  }

  double take_signs() {
    double sign = 1;
    for (bool minus = take("-"); minus || take("+"); minus = take("-")) sign = minus ? -sign : sign;
    return sign;
  }

  bool take_power_sign() { return take("**") || take("^"); }

  double signed_power(bool is_leading) {
    if (take("!")) return apply([](double x, double) { return truth(x == 0); }, operand(), 0);
    const double sign = take_signs();
    const double base = operand();
    if (!take_power_sign()) return sign * base;
    const double exponent_sign = take_signs();
    const double exponent = exponent_sign * operand();
    if (take_power_sign() || (sign < 0 && !is_leading))
      refuse("simulators group differently; add brackets");
    if (base < 0 && std::fmod(exponent, 2) != 0)
      refuse("raises a negative number, on which simulators differ; use pow()");
    return sign * apply([](double x, double y) { return std::pow(x, y); }, base, exponent);
  }

  double operand() {
    for (const std::string_view brackets : {"()", "{}", "''"}) {
      if (!take(brackets.substr(0, 1))) continue;
      const double value = choice();
      expect(brackets.substr(1));
      return value;
    }
    if (const std::optional<double> number = take_number(rest_)) return *number;
    if (rest_.empty() || !starts_name(rest_[0])) refuse("is no number and no expression");
    const auto is_in_name = [](char c) { return starts_name(c) || is_digit(c); };
    const std::string_view name = rest_.substr(
        0, static_cast<std::size_t>(std::find_if_not(rest_.begin(), rest_.end(), is_in_name) -
                                    rest_.begin()));
    rest_.remove_prefix(name.size());
    return take("(") ? call(name) : parameter_(name);
  }

  double call(std::string_view name) {
    const Function* function = find_function(name);
    if (function == nullptr) refuse("calls the unsupported function " + in_quotes(name));
    const double first = choice();
    if (function->arguments == 2) expect(",");
    const double second = function->arguments == 2 ? choice() : 0;
    expect(")");
    return apply(function->apply, first, second);
  }

  std::string_view whole_;
  std::string_view rest_;
  FunctionRef<double(std::string_view)> parameter_;
  std::size_t& depth_;
};

}  // namespace

double evaluate(std::string_view text, FunctionRef<double(std::string_view name)> parameter,
                std::size_t& depth) {
  if (const std::optional<double> number = to_number(text)) return *number;
  return Evaluator(text, parameter, depth).run();
}

bool is_built_in_function(std::string_view name) { return find_function(name) != nullptr; }

}  // namespace lgrass::detail::spice
