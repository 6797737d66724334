#include "host/io/table/fields.hpp"

#include "host/io/text/values.hpp"

namespace lgrass::detail {
namespace {

constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
constexpr std::string_view kNarrowSpace = "\xe2\x80\xaf";
constexpr std::string_view kMinusSign = "\xe2\x88\x92";

std::string_view trim_field(std::string_view field) {
  for (field = trim(field); starts_with(field, kNoBreakSpace);) field = trim(field.substr(2));
  while (ends_with(field, kNoBreakSpace)) field = trim(field.substr(0, field.size() - 2));
  return field;
}

// "1,234,567", if `mark` is the comma.
bool is_grouped(std::string_view digits, char mark) {
  const std::size_t first = digits.find(mark);
  if (first == 0 || first > 3 || digits[0] == '0' || (digits.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (i >= first && (i - first) % 4 == 0 ? digits[i] != mark : !is_digit(digits[i])) return false;
  }
  return true;
}

// Apostrophes in front count too, so that guarding can be undone.
bool looks_like_formula(std::string_view label) {
  const std::size_t start = label.find_first_not_of('\'');
  return start != std::string_view::npos && contains("=+-@\t\r", label.substr(start, 1)) &&
         !(label.size() > start + 1 && is_digit(label[start + 1]) &&
           to_number(label.substr(start)));
}

}  // namespace

std::size_t tuple_size(std::string_view text) {
  if (!starts_with(text, "(")) return 0;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\'') at = text.find('\'', at + 1);
    if (at == std::string_view::npos) return 0;
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return contains(text.substr(0, at), ",") ? at + 1 : 0;
  }
  return 0;
}

std::string_view Fields::take_quoted(std::string_view& line) {
  const std::size_t close = closing_quote(line, 0);
  if (close == std::string_view::npos) throw ParseError{0, "a quote is opened and never closed"};
  const std::string_view inside = line.substr(1, close - 1);
  line.remove_prefix(close + 1);
  if (!contains(inside, "\"")) return inside;
  std::string& text = unescaped_.emplace_back();
  for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) text += inside[i];
  return text;
}

const std::vector<std::string_view>& Fields::split(std::string_view line, const Dialect& dialect) {
  const char delimiter = dialect.delimiter;
  fields_.clear();
  if (!unescaped_.empty()) unescaped_.clear();
  const bool by_blanks = delimiter == ' ';
  const auto skip_padding = [&] {
    while (!line.empty() && is_blank(line[0]) && (by_blanks || line[0] != delimiter)) {
      line.remove_prefix(1);
    }
  };
  for (skip_padding(); !line.empty(); skip_padding()) {
    const std::size_t tuple = dialect.has_tuples ? tuple_size(line) : 0;
    if (line[0] == '"' || tuple > 0) {
      fields_.push_back(tuple > 0 ? std::exchange(line, line.substr(tuple)).substr(0, tuple)
                                  : take_quoted(line));
      if (!by_blanks) skip_padding();
      if (!line.empty() && (by_blanks ? !is_blank(line[0]) : line[0] != delimiter)) {
        throw ParseError{0, "unexpected " + in_quotes(line) +
                                (tuple > 0 ? " after a tuple" : " after a closing quote")};
      }
    } else if (by_blanks && line[0] == '{' && fields_.size() == 2) {  // NetworkX's attributes.
      fields_.push_back(trim(std::exchange(line, {})));
    } else if (by_blanks && fields_.size() >= 2 && is_comment(line)) {
      break;
    } else if (by_blanks) {
      fields_.push_back(trim_field(next_word(line)));
    } else {
      const auto size =
          static_cast<std::size_t>(std::find(line.begin(), line.end(), delimiter) - line.begin());
      fields_.push_back(trim_field(line.substr(0, size)));
      line.remove_prefix(size);
    }
    if (!line.empty()) line.remove_prefix(1);
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  for (std::size_t column = 1; column <= dialect.empty_columns && !fields_.empty(); ++column) {
    if (!fields_[0].empty())
      throw ParseError{0, "column " + std::to_string(column) +
                              " is empty in the first rows, but not in this one"};
    fields_.erase(fields_.begin());
  }
  return fields_;
}

std::optional<double> to_local_number(std::string_view field, char decimal) {
  if (decimal == '.') {
    if (const std::optional<double> plain = to_number(field)) return plain;
  }
  std::string text(trim(field));
  if (starts_with(text, kMinusSign)) text.replace(0, kMinusSign.size(), "-");
  const char grouping = decimal == '.' ? ',' : '.';
  // French and Swiss spreadsheets group by spaces and apostrophes.
  for (const std::string_view mark :
       {kNoBreakSpace, kNarrowSpace, std::string_view(" "), std::string_view("'")}) {
    for (std::size_t at = text.find(mark); at != std::string::npos; at = text.find(mark, at)) {
      text.replace(at, mark.size(), 1, grouping);
    }
  }
  if (text.find(grouping) != std::string::npos) {
    const std::size_t sign = text[0] == '-' || text[0] == '+' ? 1 : 0;
    const std::size_t mark = std::min(text.find(decimal), text.size());
    if (text.rfind(grouping) > mark || !is_grouped(text.substr(sign, mark - sign), grouping)) {
      return std::nullopt;
    }
    text.erase(std::remove(text.begin(), text.end(), grouping), text.end());
  }
  std::replace(text.begin(), text.end(), decimal, '.');
  return to_number(text);
}

bool is_missing_value(std::string_view field) {
  return field.empty() ||
         (!is_digit(field[0]) &&
          is_one_of(lower_case(field), {"na", "n/a", "#n/a", "<na>", "null", "none", "\\n"}));
}

std::string_view without_formula_guard(std::string_view label) {
  return starts_with(label, "'") && looks_like_formula(label) ? label.substr(1) : label;
}

void append_field(std::string& line, std::string_view field, bool for_spreadsheet) {
  // Anything that a reader might take for a delimiter, a comment, padding or attributes.
  const bool needs_quotes =
      field.empty() || contains("#%{ ", field.substr(0, 1)) || field.back() == ' ' ||
      field.find_first_of(for_spreadsheet ? "\t\r\n\",;|" : " \t\r\n\",;|") != std::string::npos ||
      contains(field, kNoBreakSpace) || starts_with(field, kByteOrderMark);
  if (needs_quotes) line += '"';
  if (for_spreadsheet && looks_like_formula(field)) line += '\'';
  for (const char c : field) line.append(c == '"' ? 2 : 1, c);
  if (needs_quotes) line += '"';
}

}  // namespace lgrass::detail
