#include "host/io/spice/likeness.hpp"

#include "host/io/spice/commands.hpp"

namespace lgrass::detail::spice {
namespace {

bool starts_value(std::string_view word) {
  const std::string_view keyword = word.substr(0, word.find('('));
  return is_digit(word[0]) || contains("+-.{'", word.substr(0, 1)) || contains(word, "=") ||
         is_listed(keyword, "r dc ac pulse pwl sin sine exp sffm");
}

}  // namespace

void Likeness::add(std::string_view text) {
  const std::vector<std::string_view> words = words_of(text.substr(0, 1000));
  if (words.empty() || words[0][0] == '+' || words[0][0] == '*') return;
  const char kind = lower(words[0][0]);
  if (is_known_command(words[0])) {
    if (is_listed(words[0], ".subckt .control")) ++depth_;
    if (is_listed(words[0], ".ends .endc") && depth_ > 0) --depth_;
    has_landmark_ = true;
    ++fitting_;
    return;
  }
  // An edge list may have commas after its first word, and quotes around a label with blanks.
  const bool is_named = words.size() >= 3 &&
                        words[0].find_first_of(",|=\"") == std::string_view::npos &&
                        words[1][0] != '"' && words[2][0] != '"';
  const bool is_element =
      is_named && contains("rviclkx", {&kind, 1}) && !contains(words[1], "=") && words[2][0] != '=';
  const bool is_numbered = words[0].find_first_of("0123456789_") != std::string_view::npos;
  if (is_element && kind != 'x' && words.size() >= 4 && starts_value(words[3])) {
    has_landmark_ |= contains("rvi", {&kind, 1});
    has_value_ = true;
    ++fitting_;
  } else if (is_element && (kind == 'x' || (kind == 'v' && words.size() == 3 && is_numbered))) {
    ++fitting_;
  } else if (is_element && is_numbered && words.size() <= 4) {
    ++vague_;
  } else if (depth_ == 0) {
    ++others_;
  }
}

}  // namespace lgrass::detail::spice
