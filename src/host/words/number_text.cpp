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

// Most weights are short decimals. Two decimals of at most 15 digits are never the same double, so
// one that divides back to the value is its shortest form. Returns null for any other number.
char* write_short_fraction(char* out, double value) {
  constexpr int kDecimals = 8;
  constexpr std::int64_t kScale = 100'000'000;
  const double magnitude = std::abs(value);
  if (!(magnitude >= 1e-3 && magnitude < 1e7)) return nullptr;
  const auto scaled =
      static_cast<std::int64_t>(magnitude * kScale + 0.5);  // NOLINT(bugprone-incorrect-roundings)
  if (static_cast<double>(scaled) / kScale != magnitude || scaled % kScale == 0) return nullptr;
  if (value < 0) *out++ = '-';
  char* const point =
      std::to_chars(out, out + kDecimals, static_cast<std::uint32_t>(scaled / kScale)).ptr;
  // A leading 1 keeps the fraction's zeros, and the point takes its place.
  char* end = std::to_chars(point, point + kDecimals + 1,
                            static_cast<std::uint32_t>(kScale + scaled % kScale))
                  .ptr;
  *point = '.';
  while (end[-1] == '0') --end;
  return end;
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
  if (char* const end = write_short_fraction(out, value)) return end;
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

char* write_count(char* out, std::uint64_t count) {
  if (count > UINT32_MAX) return std::to_chars(out, out + kLongestNumber, count).ptr;
  return std::to_chars(out, out + kLongestNumber, static_cast<std::uint32_t>(count)).ptr;
}

void append_count(std::string& text, std::uint64_t count) {
  std::array<char, kLongestNumber> digits;
  text.append(digits.data(),
              static_cast<std::size_t>(write_count(digits.data(), count) - digits.data()));
}

}  // namespace lgrass::detail
