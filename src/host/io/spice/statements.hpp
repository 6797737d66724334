// A netlist's statements, with their comments taken off, their continuations joined, and the files
// that they include put in their place.
#pragma once

#include <deque>

#include "host/io/text/text_input.hpp"
#include "lgrass/netlist.hpp"

namespace lgrass::detail::spice {

struct Statement {
  /// Not empty.
  std::string_view text;
  /// As Netlist::Element has it.
  std::uint64_t line;
};

struct Statements {
  /// Line 1, unless that is a comment or a command.
  std::optional<Statement> title;
  std::vector<Statement> list;
  /// What they point into.
  std::deque<std::string> storage;
};

/// Includes are followed only if `path` has a value, which is a regular file's. Sets the netlist's
/// `included`, and adds warnings. Throws InputError.
Statements read_statements(TextInput& input, const std::optional<std::string>& path,
                           const ReadOptions& options, Netlist& netlist);

/// Adds "line 3: " or "parts.sp:3: " in front.
void warn_at(Netlist& netlist, std::uint64_t line, const std::string& note);

/// Gives what the body throws the statement's file, line and first word.
template <class Body>
auto at_statement(const Netlist& netlist, const Statement& statement, const Body& body) {
  try {
    return body();
  } catch (const ParseError& error) {
    std::string_view text = statement.text;
    const InputError place = netlist.error_at(statement.line, "");
    throw InputError(place.file(), place.line(), error.code,
                     in_quotes(next_word(text)) + " " + error.cause);
  }
}

}  // namespace lgrass::detail::spice
