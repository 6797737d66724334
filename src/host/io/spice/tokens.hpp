// The words, numbers and assignments of one SPICE statement. What is wrong is thrown as a
// ParseError with no line.
#pragma once

#include "host/io/bytes/parse_error.hpp"

namespace lgrass::detail::spice {

inline char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
inline bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }
inline bool starts_name(char c) { return is_letter(c) || c == '_'; }

/// `list` is lower-case words between blanks.
bool is_listed(std::string_view word, std::string_view list);

/// Trimmed, and empty for a line that is all comment.
std::string_view without_comment(std::string_view line);

/// Takes a number off the front, with its suffix and its unit. M is milli; mega is MEG.
std::optional<double> take_number(std::string_view& text);
std::optional<double> to_number(std::string_view word);

/// Takes a node's name off the front. Empty at the end.
std::string_view take_node(std::string_view& text);

/// A value, a keyword, or name=value.
struct Token {
  /// Empty if there is no equals sign.
  std::string_view name;
  /// With any braces or quotes.
  std::string_view value;
  /// It is inside the brackets that follow a keyword.
  bool is_bracketed = false;
};

/// What follows an element's nodes. Blanks, commas and round brackets part the tokens.
void split_tokens(std::string_view text, std::vector<Token>& tokens);

[[noreturn]] void refuse_token(const Token& token);

/// A list of name=expression, whose expressions may hold blanks.
std::vector<Token> split_assignments(std::string_view text);

/// Takes a subcircuit's or an instance's names off the front, and leaves its assignments.
std::vector<std::string_view> take_names(std::string_view& text);

}  // namespace lgrass::detail::spice
