#include "host/io/text/values.hpp"

#include <cmath>

#include "host/words/number_text.hpp"
#include "lgrass/io.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// NumPy 2 prints np.float64(0.5), and NetworkX puts that into GML in capitals.
std::optional<double> numpy_scalar(std::string_view word) {
  const std::size_t open = word.find('(');
  const std::string type = lower_case(word.substr(0, open));
  const bool is_scalar =
      starts_with(type, "np.float") || starts_with(type, "np.int") || starts_with(type, "np.uint");
  if (open == std::string_view::npos || !is_scalar) return std::nullopt;
  const std::string_view inside = word.substr(open + 1, word.size() - open - 2);
  return contains(inside, "(") ? std::nullopt : to_number(inside);
}

}  // namespace

std::optional<double> to_number(std::string_view word) {
  if (word.empty()) return std::nullopt;
  if (word.back() == ')') return numpy_scalar(word);
  double value = 0;
  const char* const end = word.data() + word.size();
  const char* const stop = read_number(word.data(), end, value);
  if (stop == end) return value;
  if (stop == word.data() || (*stop != 'D' && *stop != 'd')) return std::nullopt;
  std::string with_e(word);
  with_e[static_cast<std::size_t>(stop - word.data())] = 'e';
  return to_number(with_e);
}

double finite_from(std::string_view word, const char* what) {
  if (word.empty()) throw ParseError{0, std::string("the ") + what + " is missing"};
  const std::optional<double> number = to_number(word);
  if (number && std::isfinite(*number)) return *number;
  const char* cause = " is not a number";
  if (number && std::any_of(word.begin(), word.end(), is_digit)) {
    cause = " is out of a double's range";
  } else if (number) {
    cause = std::isnan(*number) ? " is NaN" : " is infinite";
  }
  throw ParseError{0, std::string("the ") + what + " " + in_quotes(word) + cause};
}

std::optional<std::string> as_integer_label(std::string_view label) {
  constexpr double kExactIntegers = 9007199254740992.0;
  if (!contains(label, ".0") && !contains(label, "e+")) return std::nullopt;
  const std::optional<double> value = to_number(label);
  if (!value || std::abs(*value) >= kExactIntegers || *value != std::floor(*value))
    return std::nullopt;
  return std::to_string(std::llround(*value));
}

std::uint64_t count_from(std::string_view word, const char* what, std::uint64_t limit) {
  const std::optional<std::uint64_t> count = to_count(word);
  const std::string subject = std::string("the number of ") + what;
  if (word.empty()) throw ParseError{0, subject + " is missing"};
  if (!count) {
    const bool negative = word[0] == '-' && is_digits(word.substr(1));
    throw ParseError{0, subject + ", " + in_quotes(word) +
                            (negative ? ", is negative" : ", is not a whole number")};
  }
  if (*count > limit) {
    throw ParseError{
        0, subject + ", " + in_quotes(word) + ", is above the limit of " + std::to_string(limit)};
  }
  return *count;
}

NodeId node_from(std::string_view word, std::size_t nodes, const char* what) {
  const std::optional<std::uint64_t> index = to_count(word);
  if (index && *index >= 1 && *index <= nodes) return static_cast<NodeId>(*index - 1);
  if (word.empty()) throw ParseError{0, std::string("the ") + what + " is missing"};
  const std::string subject = std::string("the ") + what + " " + in_quotes(word);
  if (!index && !(word[0] == '-' && is_digits(word.substr(1)))) {
    throw ParseError{0, subject + " is not a whole number"};
  }
  throw ParseError{
      0, subject + " is out of range: nodes are numbered from 1 to " + std::to_string(nodes)};
}

void check_node_count(std::size_t nodes, std::size_t entries, std::uint64_t header_line) {
  if (nodes <= 2 * entries + kMaxUnusedNodes) return;
  throw ParseError{header_line, "the header declares " + counted(nodes, "node") + " for " +
                                    counted(entries, "entry") + "; the limit is " +
                                    std::to_string(kMaxUnusedNodes) +
                                    " nodes more than twice the entries"};
}

}  // namespace lgrass::detail
