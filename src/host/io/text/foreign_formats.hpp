// Files that people have and we do not read. Known by sight, they are refused for what they are,
// and none passes for an edge list.
#pragma once

#include <string_view>

namespace lgrass::detail {

/// These throw ParseError if the file's first bytes show such a format.
void refuse_foreign_binary(std::string_view head);
void refuse_foreign_text(std::string_view head, std::string_view extension);

/// In lower case, and with its dot.
bool is_foreign_extension(std::string_view extension);

}  // namespace lgrass::detail
