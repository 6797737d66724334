#include "host/io/spice/sources.hpp"

#include <cmath>

namespace lgrass::detail::spice {
namespace {

constexpr std::string_view kSignals = "ac distof1 distof2";
constexpr std::string_view kWaveforms = "pulse pwl sin sine exp sffm am trnoise trrandom";

double radians(double degrees) { return degrees * (3.141592653589793 / 180); }

// Of (time, value) pairs.
double start_of_points(const std::vector<double>& points) {
  if (points[0] >= 0) return points[1];
  for (std::size_t i = 2; i < points.size(); i += 2) {
    if (points[i] < points[i - 2]) throw ParseError{0, "has PWL times that go back"};
  }
  std::size_t next = 0;
  while (next < points.size() && points[next] < 0) next += 2;
  if (next == points.size()) return points.back();
  const double share = -points[next - 2] / (points[next] - points[next - 2]);
  return points[next - 1] + share * (points[next + 1] - points[next - 1]);
}

double start_of_waveform(std::string_view name, const std::vector<double>& arguments) {
  const auto argument = [&](std::size_t i) { return i < arguments.size() ? arguments[i] : 0; };
  const auto refuse = [&](const char* cause) {
    throw ParseError{0, "has no DC value, and its " + in_quotes(name) + " " + cause};
  };
  if (is_listed(name, "am trnoise trrandom")) refuse("is not supported in its place");
  const bool is_points = is_listed(name, "pwl");
  if (arguments.size() < 2 || (is_points ? arguments.size() % 2 != 0 : arguments.size() > 8))
    refuse("has too few or too many numbers");
  if (is_points) return start_of_points(arguments);
  if (is_listed(name, "sffm")) {
    // Simulators order its arguments differently, which shows at time 0 only with a phase.
    if (argument(5) != 0 || argument(6) != 0 || argument(7) != 0) refuse("has a phase or a delay");
    return arguments[0];
  }
  const bool is_sine = is_listed(name, "sin sine");
  if (argument(is_sine ? 3 : 2) < 0) refuse("starts before time 0");
  return arguments[0] + (is_sine ? arguments[1] * std::sin(radians(argument(5))) : 0);
}

// A keyword and its numbers.
struct Clause {
  std::string_view keyword;
  Span<const Token> numbers;
};

// A number before any keyword is the DC value.
Clause take_clause(Span<const Token>& tokens, bool is_first) {
  const Token& head = tokens[0];
  const bool has_keyword = is_source_keyword(head);
  if (!has_keyword && (!is_first || !head.name.empty())) refuse_token(head);
  const bool stands_alone = has_keyword && head.name.empty();
  const std::string_view keyword = !has_keyword ? "dc" : stands_alone ? head.value : head.name;
  tokens = tokens.subspan(stands_alone ? 1 : 0);
  const std::size_t most = is_listed(keyword, "dc")       ? 1
                           : is_listed(keyword, kSignals) ? 2
                                                          : tokens.size();
  const auto belongs = [&](const Token& token) {
    return tokens[0].is_bracketed ? token.is_bracketed
                                  : !is_source_keyword(token) && token.name.empty();
  };
  std::size_t count = stands_alone ? 0 : 1;
  while (count < std::min(most, tokens.size()) && belongs(tokens[count])) ++count;
  return {keyword, std::exchange(tokens, tokens.subspan(count)).first(count)};
}

std::vector<double> values_of(Span<const Token> numbers, Scope& scope) {
  std::vector<double> values;
  for (const Token& number : numbers) {
    if (!number.name.empty() && !is_source_keyword(number)) refuse_token(number);
    values.push_back(scope.value_of(number.value));
  }
  return values;
}

}  // namespace

bool is_source_keyword(const Token& token) {
  const std::string_view word = token.name.empty() ? token.value : token.name;
  return starts_name(word[0]) &&
         (is_listed(word, "dc") || is_listed(word, kSignals) || is_listed(word, kWaveforms));
}

double dc_value_of(Span<const Token> tokens, Scope& scope, bool waveform_starts_early) {
  std::optional<double> value;
  std::optional<Clause> waveform;
  for (bool is_first = true; !tokens.empty(); is_first = false) {
    const Clause clause = take_clause(tokens, is_first);
    const bool is_dc = is_listed(clause.keyword, "dc");
    if (is_dc && !clause.numbers.empty() &&
        std::exchange(value, scope.value_of(clause.numbers[0].value)))
      throw ParseError{0, "has two DC values"};
    if (is_dc) continue;
    if (is_listed(clause.keyword, kWaveforms) && std::exchange(waveform, clause))
      throw ParseError{0, "has two waveforms"};
    // Without brackets, an unknown word would pass for one more number.
    if (!clause.numbers.empty() && !clause.numbers[0].is_bracketed)
      values_of(clause.numbers, scope);
  }
  if (value || !waveform) return value.value_or(0);
  if (waveform_starts_early)
    throw ParseError{0, "has no DC value, and a waveform that starts before time 0"};
  return start_of_waveform(waveform->keyword, values_of(waveform->numbers, scope));
}

}  // namespace lgrass::detail::spice
