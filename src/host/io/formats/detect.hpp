#pragma once

#include "host/io/text/text_input.hpp"

namespace lgrass::detail {

/// mtx, edges, metis, dimacs or spice. The content decides, and the name only where the content
/// cannot. Throws ParseError if neither does.
Format detect_format(const Head& head, Format named);

}  // namespace lgrass::detail
