// Numbers as text, in the C locale whatever the caller has set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "lgrass/words.hpp"

namespace lgrass::detail {

inline constexpr std::size_t kLongestNumber = 32;

/// Writes a short form that reads back to the same bits, and returns its end.
char* write_number(char* out, double value);
/// `format` is printf's, with a * for the digits.
char* write_digits(char* out, double value, const char* format, int digits);
char* write_count(char* out, std::uint64_t count);
void append_count(std::string& text, std::uint64_t count);

/// Reads a decimal number, "inf" or "nan" from the start of the text, and returns its end, or
/// `begin` if there is none. A number too large for a double gives infinity; one too small to tell
/// from zero gives NaN, since reading it as zero would lose an edge.
const char* read_number(const char* begin, const char* end, double& value);

}  // namespace lgrass::detail
