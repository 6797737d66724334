#pragma once

#include "lgrass/passes.hpp"

namespace lgrass::detail {

/// sparsify_file(), within the caller's hooks.
Streamed sparsify_within(const std::string& path, const Options& options,
                         const ReadOptions& reading, std::size_t memory);

}  // namespace lgrass::detail
