// Which rows of an edge list are titles and a header.
#pragma once

#include "host/io/table/table_sample.hpp"

namespace lgrass::detail {

struct TableTop {
  /// How many of the sample's rows are no edges.
  std::size_t rows = 0;
  /// It may also come from a comment.
  std::vector<std::string> header;
  /// The header's words are met again as nodes.
  bool names_nodes = false;
  /// Only the lack of a header says that the next row is an edge.
  bool is_in_doubt = false;
  /// And other rows have its nodes too, as they would not have a header's words.
  bool is_confirmed = false;
  /// No usual names, and no flag, say that the header is one.
  bool is_guessed = false;
  /// The row under the header, if it holds units.
  std::vector<std::string> units = {};
};

TableTop find_top(const Head& head, const TableSample& sample, const ReadOptions& options);

}  // namespace lgrass::detail
