// A thin face on CLI11, which is slow to compile and lenient with numbers: it reads 010 as eight,
// and wraps -1 round to the largest unsigned.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace CLI {
class App;
}

namespace lgrass::cli {

/// Reads an option's text, and throws OptionError if it is wrong.
using Parser = std::function<void(const std::string&)>;

class Command {
 public:
  explicit Command(CLI::App& app) : app_(&app) {}

  Command subcommand(const std::string& name, const std::string& help);
  /// A heading in the help for the options that follow.
  void group(const std::string& heading) { group_ = heading; }

  void argument(const std::string& name, std::string& value, const std::string& help);
  void arguments(const std::string& name, std::vector<std::string>& values,
                 const std::string& help);
  void flag(const std::string& name, bool& value, const std::string& help);
  void option(const std::string& name, const std::string& kind, Parser parse,
              const std::string& help);
  /// May be repeated, and takes commas; `parse` sees one item at a time.
  void list(const std::string& name, const std::string& kind, Parser parse,
            const std::string& help);
  void exclude_each_other(const std::string& a, const std::string& b);
  void on_run(std::function<void()> run);

 private:
  CLI::App* app_;
  std::string group_ = "Options";
};

/// Parses the command line, which runs the chosen command, and returns the exit status.
int run_program(const char* name, const char* description, int argc, char** argv,
                const std::function<void(Command&)>& define);

std::uint64_t whole_number(const std::string& text, std::uint64_t least, std::uint64_t most);
/// Finite, and within the bounds.
double real_number(const std::string& text, double least, double most);
std::size_t index_of_choice(const std::string& text, const std::vector<std::string>& names);

template <class Target>
Parser into_text(Target& target) {
  return [&target](const std::string& text) { target = text; };
}

template <class Number, class Target>
Parser into_whole(Target& target, Number least = 0,
                  Number most = std::numeric_limits<Number>::max()) {
  return [&target, least, most](const std::string& text) {
    target = static_cast<Number>(whole_number(text, least, most));
  };
}

template <class Target>
Parser into_real(Target& target, double least = std::numeric_limits<double>::lowest(),
                 double most = std::numeric_limits<double>::max()) {
  return
      [&target, least, most](const std::string& text) { target = real_number(text, least, most); };
}

/// Words, and the values that they stand for.
template <class Value>
class Choices {
 public:
  Choices(std::initializer_list<std::pair<const char*, Value>> choices) {
    for (const auto& [name, value] : choices) {
      names_.emplace_back(name);
      values_.push_back(value);
    }
  }

  /// For an enum with to_string().
  static Choices of(const std::vector<Value>& values) {
    Choices choices{};
    for (const Value value : values) choices.names_.emplace_back(to_string(value));
    choices.values_ = values;
    return choices;
  }

  /// A character may also be given as itself.
  Value operator()(const std::string& text) const {
    if constexpr (std::is_same_v<Value, char>) {
      for (const char value : values_) {
        if (text == std::string(1, value)) return value;
      }
    }
    return values_[index_of_choice(text, names_)];
  }

  std::string kind() const {
    std::string joined;
    for (const std::string& name : names_) joined += (joined.empty() ? "" : "|") + name;
    return joined;
  }

  template <class Target>
  void add_to(Command& command, const std::string& name, Target& target,
              const std::string& help) const {
    command.option(
        name, kind(), [&target, *this](const std::string& text) { target = (*this)(text); }, help);
  }

 private:
  std::vector<std::string> names_;
  std::vector<Value> values_;
};

}  // namespace lgrass::cli
