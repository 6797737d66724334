// Tables that would parse as a list of edges, and mean something else.
#pragma once

#include "host/io/table/table_sample.hpp"

namespace lgrass::detail {

/// These throw ParseError, which names the option that reads the rows as edges after all.
void refuse_labelled_matrix(const std::vector<std::string>& header, Rows body, std::uint64_t line);
void refuse_headless_lookalikes(Rows body, char delimiter, const ReadOptions& options,
                                FileInfo& info);

}  // namespace lgrass::detail
