#pragma once

#include "host/io/entries/parsed_graph.hpp"

namespace lgrass::detail {

/// A file's entries, in the format that the options name or else its content. The name, which is in
/// `info`, decides only where the content cannot. Throws ParseError.
ParsedGraph parse_graph(OpenedFile file, const ReadOptions& options, std::size_t lines_wanted,
                        FileInfo& info, EntryStream* stream = nullptr);

}  // namespace lgrass::detail
