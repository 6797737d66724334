// GCC 8's <charconv> has no floating point, so without fast_float this falls back on the C library.
#include "host/words/number_text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <limits>

#include "host/words/scoped_locale.hpp"

#ifdef LGRASS_WITH_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace lgrass::detail {
namespace {

const char* read_with_strtod(const char* begin, const char* end, double& value) {
  // Stopping at 'x' and at blanks keeps strtod from hexadecimal and from skipping ahead.
  const std::string text(begin, std::find_if(begin, end, [](unsigned char c) {
                           return c <= ' ' || c == 'x' || c == 'X' || c == '(';
                         }));
  const ScopedLocale locale(ScopedLocale::plain());
  char* stop = nullptr;
  errno = 0;
  value = std::strtod(text.c_str(), &stop);
  if (errno == ERANGE && value == 0) value = std::numeric_limits<double>::quiet_NaN();
  return begin + (stop - text.c_str());
}

}  // namespace

const char* read_number(const char* begin, const char* end, double& value) {
#ifdef LGRASS_WITH_FAST_FLOAT
  const auto result = fast_float::from_chars(begin, end, value);
  // Its versions differ on numbers out of range, and it takes no plus sign.
  if (result.ec == std::errc() && std::isfinite(value) && (value != 0 || result.ptr - begin < 6)) {
    return result.ptr;
  }
#endif
  return read_with_strtod(begin, end, value);
}

char* write_digits(char* out, double value, const char* format, int digits) {
  const ScopedLocale locale(ScopedLocale::plain());
  return out + std::snprintf(out, kLongestNumber, format, digits, value);
}

char* write_number(char* out, double value) {
#ifdef __cpp_lib_to_chars
  return std::to_chars(out, out + kLongestNumber, value).ptr;
#else
  const ScopedLocale locale(ScopedLocale::plain());
  for (int digits = 15;; ++digits) {
    const int length = std::snprintf(out, kLongestNumber, "%.*g", digits, value);
    if (digits == 17 || std::strtod(out, nullptr) == value) return out + length;
  }
#endif
}

void append_count(std::string& text, std::uint64_t count) {
  std::array<char, 20> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), count).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

}  // namespace lgrass::detail
