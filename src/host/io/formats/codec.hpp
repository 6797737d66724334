// What a format's file supplies. formats.cpp has the table that names them.
#pragma once

#include "host/graph/edge_set.hpp"
#include "host/io/entries/parsed_graph.hpp"
#include "host/io/formats/glance.hpp"
#include "host/io/text/line_writer.hpp"

namespace lgrass::detail {

/// Why a file is in a format, from the weakest reason to the strongest. The strongest claim wins.
enum class Claim {
  none,
  /// Nearly anything is an edge list.
  by_default,
  by_first_row,
  /// It is damaged, but would be no edge list either.
  by_likeness,
  /// It is as good an edge list, so the user must choose.
  ambiguous,
  by_shape,
  by_name,
  /// From here on, the file is not looked at as a format that we do not read.
  by_elements,
  by_keywords,
  by_signature,
};

struct WriteJob {
  LineWriter& writer;
  const GraphFile& source;
  Span<const EdgeId> edges;
  /// The same edges.
  const EdgeSet& chosen;
  WriteSummary& summary;
  /// Of the output's name.
  std::string_view extension;
};

struct Codec {
  /// What a message calls such a file.
  const char* noun;
  /// Null for a variant, which another format's reader tells apart, and for one that is no text.
  Claim (*detect)(const Glance&);
  void (*read)(const ReadJob&);
  /// Null if the format is not written.
  void (*write)(const WriteJob&);
};

}  // namespace lgrass::detail
