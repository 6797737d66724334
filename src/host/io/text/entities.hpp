#pragma once

#include <string>
#include <string_view>

namespace lgrass::detail {

/// With each &#233;, &#xe9; and &eacute; of HTML 4 as its character, in UTF-8. Any other stays.
std::string without_entities(std::string_view text);

}  // namespace lgrass::detail
