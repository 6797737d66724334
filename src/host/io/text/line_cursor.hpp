#pragma once

#include "host/io/bytes/parse_error.hpp"

namespace lgrass::detail {

/// Walks text by lines that end in LF, CRLF or CR.
class LineCursor {
 public:
  /// With a delimiter, a field in double quotes may hold line breaks.
  explicit LineCursor(std::string_view text, std::optional<char> delimiter = {})
      : rest_(text),
        delimiter_(delimiter.value_or('\0')),
        has_returns_(text.find('\r') != std::string_view::npos),
        has_quotes_(delimiter && text.find('"') != std::string_view::npos) {}

  /// A quoted field that is longer than this is taken to be unclosed.
  static constexpr std::size_t kLongestQuoted = 1 << 16;

  bool at_end() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  /// The number of the line on which the last next() began, from 1.
  std::uint64_t line() const { return line_; }
  std::uint64_t lines_passed() const { return passed_; }

  /// Without its line break.
  std::string_view next() {
    line_ = ++passed_;
    std::size_t end = line_end(0);
    if (has_quotes_) end = record_end(end);
    const std::string_view text = rest_.substr(0, end);
    rest_.remove_prefix(std::min(end + break_size(end), rest_.size()));
    return text;
  }

  /// For a parser that found the end of a plain line by itself.
  void pass_line(const char* next_line) {
    line_ = ++passed_;
    rest_.remove_prefix(static_cast<std::size_t>(next_line - rest_.data()));
  }

 private:
  std::size_t line_end(std::size_t from) const {
    if (!has_returns_) return std::min(rest_.find('\n', from), rest_.size());
    return static_cast<std::size_t>(std::find_if(rest_.begin() + from, rest_.end(), is_line_break) -
                                    rest_.begin());
  }

  std::size_t break_size(std::size_t at) const {
    return has_returns_ && rest_.substr(at, 2) == "\r\n" ? 2 : 1;
  }

  bool opens_field(std::size_t quote) const {
    std::size_t before = quote;
    while (before > 0 && rest_[before - 1] == ' ' && delimiter_ != ' ') --before;
    return before == 0 || rest_[before - 1] == delimiter_ ||
           (delimiter_ == ' ' && rest_[before - 1] == '\t');
  }

  std::size_t record_end(std::size_t end) {
    const std::string_view start = trim(rest_.substr(0, end)).substr(0, 1);
    if (start == "#" || start == "%") return end;
    const std::string_view window = rest_.substr(0, kLongestQuoted);
    for (std::size_t at = 0; (at = rest_.substr(0, end).find('"', at)) != std::string_view::npos;
         ++at) {
      if (!opens_field(at)) continue;
      at = closing_quote(window, at);
      if (at == std::string_view::npos) break;
      for (; end < at; ++passed_) end = line_end(end + break_size(end));
    }
    return end;
  }

  std::string_view rest_;
  char delimiter_;
  bool has_returns_;
  bool has_quotes_;
  std::uint64_t line_ = 0;
  std::uint64_t passed_ = 0;
};

}  // namespace lgrass::detail
