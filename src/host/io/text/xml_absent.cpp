#include "host/io/text/xml.hpp"

namespace lgrass::detail {

void parse_xml(TextInput& /*input*/, bool /*is_decoded*/, XmlHandler& /*handler*/) {
  throw ParseError{0, "is XML, which a core-only build cannot read"};
}

}  // namespace lgrass::detail
