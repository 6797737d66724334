#pragma once

#include "host/io/bytes/byte_source.hpp"

namespace lgrass::detail {

/// UTF-16 or UTF-32, by a byte-order mark or by where the zero bytes are; otherwise empty.
std::string wide_encoding_of(std::string_view head);

/// Converts to UTF-8.
std::unique_ptr<ByteSource> decode(BufferedSource encoded, const std::string& encoding);

bool is_utf8(std::string_view text);
/// Empty for 0, and for a number that is no character.
std::string utf8_of(std::uint32_t code);
std::string from_windows_1252(std::string_view text);

}  // namespace lgrass::detail
