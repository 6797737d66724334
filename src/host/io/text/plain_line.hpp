// Nearly every line of a large file is two integers and perhaps a weight, one delimiter apart. This
// finds where all of a line's digits end at once, and converts them eight at a time, so that
// neither a branch nor the next line waits for a number. Any other line is left to its format's
// parser, which has all the checks and messages.
#pragma once

#include <array>
#include <cmath>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "host/io/bytes/parse_error.hpp"
#include "host/words/number_text.hpp"

namespace lgrass::detail {

/// The runs of digits in a text's first bytes, one after another.
class DigitRuns {
 public:
  static constexpr std::size_t kWindow = 32;

  explicit DigitRuns(const char* text) : ends_(~std::uint64_t{digit_bits(text)}) {}

  /// The offset of the next byte that is no digit, or at least kWindow.
  std::size_t next_end() {
    const auto end = static_cast<std::size_t>(__builtin_ctzll(ends_));
    ends_ &= ends_ - 1;
    return end;
  }

 private:
  static std::uint32_t digit_bits(const char* text) {
    std::uint32_t bits = 0;
#ifdef __SSE2__
    for (std::size_t at = 0; at < kWindow; at += sizeof(__m128i)) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text + at));
      const __m128i digits = _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8('0' - 1)),
                                           _mm_cmplt_epi8(bytes, _mm_set1_epi8('9' + 1)));
      bits |= static_cast<std::uint32_t>(_mm_movemask_epi8(digits)) << at;
    }
#else
    for (std::size_t at = 0; at < kWindow; ++at) bits |= std::uint32_t{is_digit(text[at])} << at;
#endif
    return bits;
  }

  std::uint64_t ends_;
};

class PlainLine {
 public:
  /// The integers have no sign and no leading zero.
  std::uint64_t first = 0;
  std::uint64_t second = 0;
  bool has_weight = false;
  /// Finite.
  double weight = 1;

  /// A space stands for either blank. Returns the next line, or null if this one is not plain.
  const char* read(std::string_view text, char delimiter) {
    if (text.size() < kRoom) return nullptr;
    const char* const line = text.data();
    const char other = delimiter == ' ' ? '\t' : delimiter;
    const auto parts_fields = [=](char c) { return c == delimiter || c == other; };
    DigitRuns runs(line);
    const std::size_t first_end = runs.next_end();
    const std::size_t second_end = runs.next_end();
    if (second_end >= DigitRuns::kWindow || !parts_fields(line[first_end]) ||
        !read_integer(line, first_end, first) ||
        !read_integer(line + first_end + 1, second_end - first_end - 1, second)) {
      return nullptr;
    }
    const char* at = line + second_end;
    has_weight = parts_fields(*at);
    if (has_weight) at = read_weight(text, second_end + 1, runs);
    if (at == nullptr) return nullptr;
    if (*at == '\n') return at + 1;
    return at[0] == '\r' && at[1] == '\n' ? at + 2 : nullptr;
  }

 private:
  static constexpr std::size_t kWord = 8;
  static constexpr std::size_t kRoom = DigitRuns::kWindow + 2 * kWord;
  static constexpr std::array<std::uint64_t, 19> kPowers = [] {
    std::array<std::uint64_t, 19> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
  }();

  // Of 1 to 8 digits.
  static std::uint64_t value_of_word(const char* at, std::size_t count) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, kWord);
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) word = __builtin_bswap64(word);
    word = (word << 8 * (kWord - count)) & 0x0f0f0f0f0f0f0f0f;
    // Neighbours merge into numbers of two, four and eight digits.
    word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ff;
    word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffff;
    return word * (1 + (std::uint64_t{10'000} << 32)) >> 32;
  }

  // Of 1 to 16 digits.
  static std::uint64_t value_of(const char* at, std::size_t count) {
    if (count <= kWord) return value_of_word(at, count);
    return value_of_word(at, kWord) * kPowers[count - kWord] +
           value_of_word(at + kWord, count - kWord);
  }

  static bool read_integer(const char* at, std::size_t count, std::uint64_t& value) {
    if (count - 1 >= 2 * kWord || (*at == '0' && count > 1)) return false;
    value = value_of(at, count);
    return true;
  }

  const char* read_weight(std::string_view text, std::size_t begin, DigitRuns& runs) {
    // So many digits are exact in a double, as is the power of ten, so one division rounds rightly.
    constexpr std::size_t kExactDigits = 15;
    const char* const line = text.data();
    const bool negative = line[begin] == '-';
    const std::size_t start = negative ? runs.next_end() + 1 : begin;
    const std::size_t point = runs.next_end();
    const std::size_t end = line[point] == '.' ? runs.next_end() : point;
    const std::size_t decimals = end > point ? end - point - 1 : 0;
    std::size_t stop = end;
    std::size_t divisor = decimals;
    if (end < DigitRuns::kWindow - 2 && (line[end] | 0x20) == 'e' && line[end + 1] == '-') {
      runs.next_end();
      stop = runs.next_end();
      divisor = stop - end - 3 < 2 ? decimals + value_of_word(line + end + 2, stop - end - 2)
                                   : kPowers.size();
    }
    if (stop >= DigitRuns::kWindow || !is_line_break(line[stop]) || point == start ||
        point - start + decimals > kExactDigits || divisor >= kPowers.size()) {
      double value = 0;
      const char* const after = read_number(line + begin, line + text.size() - 2, value);
      weight = value;
      return after != line + begin && std::isfinite(value) ? after : nullptr;
    }
    const auto scale = static_cast<std::int64_t>(kPowers[divisor]);
    const auto digits =
        static_cast<std::int64_t>(value_of(line + start, point - start) * kPowers[decimals] +
                                  (decimals > 0 ? value_of(line + point + 1, decimals) : 0));
    weight = static_cast<double>(negative ? -digits : digits) / static_cast<double>(scale);
    return line + stop;
  }
};

}  // namespace lgrass::detail
