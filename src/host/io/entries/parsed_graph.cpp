#include "host/io/entries/parsed_graph.hpp"

#include "host/io/entries/entry_stream.hpp"

namespace lgrass::detail {

void EntryCollector::end_block() {
  if (parsed_.stream == nullptr) return parsed_.entries.take(input_.team(), batches_);
  std::vector<Array<Edge>*> parts;
  for (Padded<EntrySink>& own : sinks_) {
    if (!own.value.listed_.empty()) parts.push_back(&own.value.listed_);
    parsed_.streamed_entries += own.value.listed_.size();
  }
  parsed_.stream->take_parts(input_.team(), parts, parsed_);
  parsed_.lines.clear();
}

}  // namespace lgrass::detail
