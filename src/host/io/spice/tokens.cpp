#include "host/io/spice/tokens.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "host/words/number_text.hpp"

namespace lgrass::detail::spice {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool opens_group(char c) { return c == '{' || c == '\'' || c == '"'; }

// Just past the braces or quotes that open at `open`.
std::size_t group_end(std::string_view text, std::size_t open) {
  std::size_t depth = 1;
  for (std::size_t at = open + 1; at < text.size(); ++at) {
    if (text[open] != '{' ? text[at] == text[open] : text[at] == '}' && --depth == 0) return at + 1;
    depth += text[at] == '{' ? 1 : 0;
  }
  throw ParseError{0, "has a " + in_quotes(text.substr(open, 1)) + " that is never closed"};
}

bool parts_tokens(char c) { return is_blank(c) || c == ',' || c == '(' || c == ')'; }

std::string_view take_token(std::string_view& text) {
  std::size_t end = 0;
  while (end < text.size() && !parts_tokens(text[end]) && text[end] != '=')
    end = opens_group(text[end]) ? group_end(text, end) : end + 1;
  const std::string_view token = text.substr(0, end);
  text.remove_prefix(end);
  return token;
}

bool is_in_name(char c) { return starts_name(c) || is_digit(c); }

// Of the next equals sign that assigns, and does not compare.
std::size_t find_assignment(std::string_view text) {
  for (std::size_t at = 0; at < text.size();
       at = opens_group(text[at]) ? group_end(text, at) : at + 1) {
    if (text[at] == '=' && text.substr(at + 1, 1) != "=" &&
        (at == 0 || !contains("=<>!", text.substr(at - 1, 1))))
      return at;
  }
  return kNowhere;
}

// Of the name that the equals sign at `sign` assigns to.
std::size_t name_start(std::string_view text, std::size_t sign) {
  while (sign > 0 && is_blank(text[sign - 1])) --sign;
  while (sign > 0 && is_in_name(text[sign - 1])) --sign;
  return sign;
}

}  // namespace

bool is_listed(std::string_view word, std::string_view list) {
  for (auto known = next_word(list); !known.empty(); known = next_word(list)) {
    if (std::equal(word.begin(), word.end(), known.begin(), known.end(),
                   [](char a, char b) { return lower(a) == b; }))
      return true;
  }
  return false;
}

std::string_view without_comment(std::string_view line) {
  line = trim(line);
  if (line.empty() || line[0] == '*') return {};
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] != ';' && line[at] != '$' && line[at] != '/') continue;
    const bool starts_word = at == 0 || is_blank(line[at - 1]);
    // Schematic editors name nodes $N_0001 and $G_VDD.
    const bool is_node = at > 0 && is_listed(line.substr(at, 3), "$n_ $g_");
    if (line[at] == ';' ||
        (starts_word && (line[at] == '$' ? !is_node : line.substr(at, 2) == "//")))
      return trim(line.substr(0, at));
  }
  return line;
}

std::optional<double> take_number(std::string_view& text) {
  static constexpr std::array<std::pair<std::string_view, double>, 14> kSuffixes{
      {{"meg", 1e6},
       {"mil", 25.4e-6},
       {"t", 1e12},
       {"g", 1e9},
       {"k", 1e3},
       {"m", 1e-3},
       {"u", 1e-6},
       {"\xc2\xb5", 1e-6},
       {"\xce\xbc", 1e-6},
       {"\xb5", 1e-6},
       {"n", 1e-9},
       {"p", 1e-12},
       {"f", 1e-15},
       {"", 1}}};
  if (text.empty() || starts_name(text[0])) return std::nullopt;
  double value = 0;
  const auto digits = static_cast<std::size_t>(
      read_number(text.data(), text.data() + text.size(), value) - text.data());
  std::string_view rest = text.substr(digits);
  if (!rest.empty()) {
    const std::string start = lower_case(rest.substr(0, 3));
    // X is mega in HSPICE, and nothing elsewhere.
    if (start[0] == 'x') return std::nullopt;
    const auto* suffix = std::find_if(kSuffixes.begin(), kSuffixes.end(), [&](const auto& known) {
      return starts_with(start, known.first);
    });
    value *= suffix->second;
    rest.remove_prefix(suffix->first.size());
    while (!rest.empty() && is_letter(rest[0])) rest.remove_prefix(1);
    for (const std::string_view ohm : {"\xce\xa9", "\xe2\x84\xa6"})
      rest.remove_prefix(starts_with(rest, ohm) ? ohm.size() : 0);
  }
  if (digits == 0 || !std::isfinite(value)) return std::nullopt;
  text = rest;
  return value;
}

std::optional<double> to_number(std::string_view word) {
  const std::optional<double> value = take_number(word);
  return word.empty() ? value : std::nullopt;
}

std::string_view take_node(std::string_view& text) {
  while (!text.empty() && parts_tokens(text[0])) text.remove_prefix(1);
  // A name may hold brackets of its own, as Net-(R1-Pad1) and n(1,2) do.
  std::size_t end = 0;
  for (std::size_t depth = 0; end < text.size() && !is_blank(text[end]); ++end) {
    const char c = text[end];
    if (c == '(' || c == '[' || c == '<') ++depth;
    if (depth == 0 && (c == ',' || c == ')')) break;
    if (depth > 0 && (c == ')' || c == ']' || c == '>')) --depth;
  }
  const std::string_view node = text.substr(0, end);
  text.remove_prefix(end + (text.substr(end, 1) == ")" ? 1 : 0));
  return node;
}

void split_tokens(std::string_view text, std::vector<Token>& tokens) {
  tokens.clear();
  std::size_t depth = 0;
  const auto skip = [&] {
    for (; !text.empty() && parts_tokens(text[0]); text.remove_prefix(1)) {
      if (text[0] == ')' && depth-- == 0) throw ParseError{0, "has a ')' that closes nothing"};
      depth += text[0] == '(' ? 1 : 0;
    }
  };
  for (skip(); !text.empty(); skip()) {
    Token token{{}, take_token(text), depth > 0};
    if (starts_with(trim(text), "=")) {
      text = trim(text).substr(1);
      skip();
      token.name = std::exchange(token.value, take_token(text));
      if (token.name.empty() || token.value.empty())
        throw ParseError{0, "has an '=' without a name or a value"};
    }
    tokens.push_back(token);
  }
  if (depth > 0) throw ParseError{0, "has a '(' that is never closed"};
}

void refuse_token(const Token& token) {
  const std::string whole =
      std::string(token.name) + (token.name.empty() ? "" : "=") + std::string(token.value);
  throw ParseError{0, "has the unsupported " + in_quotes(whole) + ", which may change the answer"};
}

std::vector<Token> split_assignments(std::string_view text) {
  std::vector<Token> assignments;
  for (text = trim(text); !text.empty();) {
    const std::size_t sign = find_assignment(text);
    const std::string_view name = trim(text.substr(0, sign));
    if (sign == kNowhere || name.empty() || !starts_name(name[0]) ||
        !std::all_of(name.begin(), name.end(), is_in_name))
      throw ParseError{0, "has " + in_quotes(text) + " where name=value should be"};
    text.remove_prefix(sign + 1);
    const std::size_t next = find_assignment(text);
    const std::size_t end = next == kNowhere ? text.size() : name_start(text, next);
    std::string_view value = trim(text.substr(0, end));
    if (ends_with(value, ",")) value = trim(value.substr(0, value.size() - 1));
    if (value.empty()) throw ParseError{0, "gives " + in_quotes(name) + " no value"};
    assignments.push_back({name, value});
    text.remove_prefix(end);
  }
  return assignments;
}

std::vector<std::string_view> take_names(std::string_view& text) {
  const std::size_t sign = text.find('=');
  std::string_view front = text.substr(0, sign == kNowhere ? sign : name_start(text, sign));
  text.remove_prefix(front.size());
  std::vector<std::string_view> names;
  for (auto name = take_node(front); !name.empty(); name = take_node(front)) names.push_back(name);
  if (!names.empty() && is_listed(names.back(), "params: param:")) names.pop_back();
  return names;
}

}  // namespace lgrass::detail::spice
