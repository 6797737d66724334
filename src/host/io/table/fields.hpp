// The fields of one row of an edge list, and the numbers that spreadsheets put in them.
#pragma once

#include <deque>

#include "host/io/bytes/parse_error.hpp"

namespace lgrass::detail {

/// How a table parts its fields.
struct Dialect {
  /// A space stands for any run of blanks.
  char delimiter = ' ';
  /// Labels such as (0, 1), as Python writes a tuple, are one field.
  bool has_tuples = false;
  /// On the left of every row, as when a sheet's table starts in column B. They are dropped.
  std::size_t empty_columns = 0;
};

/// The size of the tuple that the text starts with, or 0.
std::size_t tuple_size(std::string_view text);

class Fields {
 public:
  /// Fields are trimmed and unquoted, and empty ones at the
  /// end are dropped. They are valid while `line` is, until the next call. Throws ParseError for an
  /// unclosed quote.
  const std::vector<std::string_view>& split(std::string_view line, const Dialect& dialect);

 private:
  std::string_view take_quoted(std::string_view& line);

  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
};

inline bool is_comment(std::string_view line) {
  line = trim(line);
  return !line.empty() && (line[0] == '#' || line[0] == '%');
}

/// The number, with `decimal` as its mark and the other of '.' and ',' between thousands.
std::optional<double> to_local_number(std::string_view field, char decimal);

/// Empty, or one of the usual words for "no value".
bool is_missing_value(std::string_view field);

/// Without the apostrophe that append_field() puts before what a spreadsheet would run.
std::string_view without_formula_guard(std::string_view label);

/// Writes text so that it reads back as the same one field.
void append_field(std::string& line, std::string_view field, bool for_spreadsheet);

}  // namespace lgrass::detail
