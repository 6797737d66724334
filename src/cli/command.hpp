// A thin face on CLI11, which is slow to compile and lenient with numbers: it reads 010 as eight,
// and wraps -1 round to the largest unsigned.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "lgrass/choices.hpp"

namespace CLI {
class App;
}

namespace lgrass::cli {

/// Reads an option's text, and throws OptionError if it is wrong.
using Parser = std::function<void(const std::string&)>;

template <class Value>
Value chosen(const std::string& text, const Choices<Value>& among = choices(Value())) {
  if (const std::optional<Value> value = among.find(text)) return *value;
  throw OptionError("'" + text + "' is not one of " + among.names());
}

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
  /// The help goes on to say what each choice is for.
  template <class Value, class Target>
  void choice(const std::string& name, const Choices<Value>& among, Target& target,
              std::string help) {
    for (const auto& [value, word, purpose] : among)
      if (*purpose != '\0') help.append("\n  ").append(word).append(": ").append(purpose);
    const auto parse = [&target, among](const std::string& text) { target = chosen(text, among); };
    option(name, among.names("|"), parse, help);
  }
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

}  // namespace lgrass::cli
