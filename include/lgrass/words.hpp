// How the library words its messages, for programs that add their own. None of it depends on the
// locale.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace lgrass {

/// "1 entry", "2 entries", "3 edges".
std::string counted(std::size_t count, std::string noun);

/// "row 3", "rows 3 and 4", or the first few and "and 90 more". name(i) words the i-th of `count`.
std::string listed(const std::string& noun, std::size_t count,
                   const std::function<std::string(std::size_t)>& name);

/// The shortest form that reads back to the same bits.
std::string number_text(double value);

/// With so many significant digits, up to 17, or as a whole number up to a million.
std::string rounded(double value, int digits = 3);

/// The whole text as a decimal number, "inf" or "nan". Too large a number is infinite, and one too
/// small to tell from zero is NaN.
std::optional<double> parse_number(std::string_view text);

/// A positive number of bytes, such as "4096", "512M" or "1.5 GiB". K, M, G and T are powers of
/// 1024.
std::optional<std::size_t> parse_size(std::string_view text);

}  // namespace lgrass
