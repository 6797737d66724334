#pragma once

#include "host/io/text/text_input.hpp"
#include "host/io/text/values.hpp"

namespace lgrass::detail {

/// What a detector sees of a file: its head, and that head's rows from the first with content on,
/// without % comments.
struct Glance {
  using Words = std::vector<std::string_view>;

  /// The head must outlive it.
  Glance(const Head& seen, Format by_name, bool by_name_list)
      : head(seen), named(by_name), named_list(by_name_list) {
    for (LineCursor lines(head.text); !lines.at_end();) {
      const std::string_view line = trim(lines.next());
      if (rows.empty() && !line.empty()) opening_lines.push_back(line);
      if (starts_with(line, "%") || (rows.empty() && line.empty())) continue;
      rows.push_back(words_of(line));
    }
  }

  /// These need a row.
  std::string_view first_line() const { return opening_lines.back(); }
  Span<const Words> after_first() const { return Span<const Words>(rows).subspan(1); }
  bool opens_with_counts() const { return rows[0].size() > 1 && to_number(rows[0][0]); }

  const Head& head;
  /// What the file's name says, and whether that is an edge list.
  Format named;
  bool named_list;
  /// The comments above the first row, and that row.
  std::vector<std::string_view> opening_lines;
  std::vector<Words> rows;
};

}  // namespace lgrass::detail
