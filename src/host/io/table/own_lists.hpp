// The first lines by which our own edge lists are known, whatever their labels look like.
#pragma once

#include "host/io/text/line_cursor.hpp"

namespace lgrass::detail {

/// Says that blanks part the fields, and that every row is an edge. Other programs skip it.
inline constexpr std::string_view kEdgesOnlyMark = "# lgrass-edges: no header follows";

inline std::string csv_header(char delimiter, bool has_weights) {
  return std::string("source") + delimiter + "target" +
         (has_weights ? delimiter + std::string("weight") : "");
}

inline bool opens_with_edges_only_mark(std::string_view text) {
  return LineCursor(text).next() == kEdgesOnlyMark;
}

inline bool opens_with_csv_header(std::string_view text) {
  const std::string_view line = LineCursor(text).next();
  const std::string_view delimiters = ",;\t";
  return std::any_of(delimiters.begin(), delimiters.end(), [&](char delimiter) {
    return line == csv_header(delimiter, false) || line == csv_header(delimiter, true);
  });
}

}  // namespace lgrass::detail
