#pragma once

#include "host/io/text/line_writer.hpp"

namespace lgrass::detail {

struct WriteJob {
  LineWriter& writer;
  const GraphFile& source;
  Span<const EdgeId> edges;
  WriteSummary& summary;
};

/// edges, csv and pairs, which name nodes by their labels.
void write_list(const WriteJob& job, char delimiter);

/// mtx, contest, laplacian, metis and dimacs, which number nodes from 1.
void write_numbered(const WriteJob& job);

}  // namespace lgrass::detail
