// XML as a stream of events. xml.cpp has it on expat; a core-only build has xml_absent.cpp instead.
#pragma once

#include "host/io/text/text_input.hpp"

namespace lgrass::detail {

struct XmlTag {
  /// Without its prefix.
  std::string_view name;
  /// Empty if it has none.
  std::string_view name_space;
  /// Names and values in turn, up to a null.
  const char* const* attributes;
  std::uint64_t line;

  std::optional<std::string_view> operator[](std::string_view attribute) const {
    for (const char* const* at = attributes; *at != nullptr; at += 2) {
      if (attribute == *at) return at[1];
    }
    return std::nullopt;
  }
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(const XmlTag& tag) = 0;
  /// An element's text may come in pieces.
  virtual void text(std::string_view piece) = 0;
  virtual void close() = 0;
};

/// All text is handed on as UTF-8. Nothing outside the file is read, and a file that declares
/// entities is refused. A ParseError without a line gets the current one.
void parse_xml(TextInput& input, bool is_decoded, XmlHandler& handler);

}  // namespace lgrass::detail
