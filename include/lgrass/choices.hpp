// The names of each enumeration's values. The command, C and Python all take them from here.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lgrass/embed.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/io.hpp"
#include "lgrass/solve.hpp"

namespace lgrass {

template <class Value>
struct Choice {
  Value value;
  const char* name;
  /// What it is for, as a phrase. It may be empty.
  const char* purpose = "";
};

template <class Value>
class Choices : public std::vector<Choice<Value>> {
 public:
  using std::vector<Choice<Value>>::vector;

  /// A character may also be given as itself.
  std::optional<Value> find(std::string_view name) const {
    for (const Choice<Value>& choice : *this) {
      if (name == choice.name) return choice.value;
      if constexpr (std::is_same_v<Value, char>) {
        if (name == std::string_view(&choice.value, 1)) return choice.value;
      }
    }
    return std::nullopt;
  }

  std::string names(const char* separator = ", ") const {
    std::string joined;
    for (const Choice<Value>& choice : *this)
      joined.append(joined.empty() ? "" : separator).append(choice.name);
    return joined;
  }
};

/// Of a table whose rows are Choices, or extend them.
template <class Table, class Value>
const auto& row_of(const Table& table, Value value) {
  for (const auto& row : table) {
    if (row.value == value) return row;
  }
  throw OptionError("no choice has the value " + std::to_string(static_cast<int>(value)));
}

/// The argument only selects the enumeration, as in `choices(Rule())`.
Choices<Rule> choices(Rule);
Choices<Algorithm> choices(Algorithm);
Choices<Backend> choices(Backend);
Choices<Method> choices(Method);
Choices<LaplacianKind> choices(LaplacianKind);
Choices<Format> choices(Format);
Choices<Symmetrize> choices(Symmetrize);
Choices<Negative> choices(Negative);
Choices<Reading> choices(Reading);
Choices<Family> choices(Family);
Choices<Weights> choices(Weights);
Choices<MessageCode> choices(MessageCode);
Choices<Severity> choices(Severity);
Choices<OptionId> choices(OptionId);
Choices<char> delimiters();
Choices<char> decimal_marks();

template <class Enum>
const char* name_of(Enum value) {
  return row_of(choices(value), value).name;
}

}  // namespace lgrass
