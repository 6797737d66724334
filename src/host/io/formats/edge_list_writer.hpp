#pragma once

#include "host/io/formats/codec.hpp"

namespace lgrass::detail {

void write_edge_list(const WriteJob& job);

}  // namespace lgrass::detail
