// Nearly every line of a large file is two integers and perhaps a weight, one delimiter apart. This
// reads such a line in one pass, eight digits at a time, so that no branch depends on a number's
// length. Any other line is left to its format's parser, which has all the checks and messages.
#pragma once

#include <array>
#include <cmath>
#include <cstring>

#include "host/graph/number_text.hpp"
#include "host/io/text.hpp"

namespace lgrass::detail {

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
    const char other = delimiter == ' ' ? '\t' : delimiter;
    const auto parts_fields = [=](char c) { return c == delimiter || c == other; };
    const char* at = read_integer(text.data(), first);
    if (at == nullptr || !parts_fields(*at)) return nullptr;
    at = read_integer(at + 1, second);
    if (at == nullptr) return nullptr;
    has_weight = parts_fields(*at);
    if (has_weight) at = read_weight(at + 1, text.data() + text.size() - 2);
    if (at == nullptr) return nullptr;
    at += *at == '\r' ? 1 : 0;
    return *at == '\n' ? at + 1 : nullptr;
  }

 private:
  static constexpr std::size_t kWord = 8;
  // Four runs of two words each, and what stands between them.
  static constexpr std::size_t kRoom = 80;
  static constexpr std::array<std::uint64_t, 17> kPowers = [] {
    std::array<std::uint64_t, 17> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
  }();

  struct Digits {
    std::uint64_t value;
    std::size_t count;
  };

  static Digits digits_of_word(const char* at) {
    constexpr std::uint64_t kEachByte = 0x0101010101010101;
    std::uint64_t word = 0;
    std::memcpy(&word, at, kWord);
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) word = __builtin_bswap64(word);
    word ^= '0' * kEachByte;
    // A carry spoils only the bytes after the first that is no digit.
    const std::uint64_t above_nine = ((word + 0x76 * kEachByte) | word) & (0x80 * kEachByte);
    const std::size_t count =
        above_nine == 0 ? kWord : static_cast<std::size_t>(__builtin_ctzll(above_nine)) / 8;
    const std::size_t half_shift = 4 * (kWord - count);  // A shift by 64 is undefined.
    word = word << half_shift << half_shift;
    // Neighbours merge into numbers of two, four and eight digits.
    word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ff;
    word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffff;
    return {word * (1 + (std::uint64_t{10'000} << 32)) >> 32, count};
  }

  // At most 16.
  static Digits digits_at(const char* at) {
    const Digits front = digits_of_word(at);
    if (front.count < kWord) return front;
    const Digits back = digits_of_word(at + kWord);
    return {front.value * kPowers[back.count] + back.value, kWord + back.count};
  }

  static const char* read_integer(const char* at, std::uint64_t& value) {
    const Digits digits = digits_at(at);
    value = digits.value;
    return digits.count == 0 || (*at == '0' && digits.count > 1) ? nullptr : at + digits.count;
  }

  const char* read_weight(const char* begin, const char* end) {
    // That many digits are exact in a double, as is the power of ten, so one division rounds
    // rightly.
    constexpr std::size_t kExactDigits = 15;
    const bool negative = *begin == '-';
    const char* at = begin + (negative ? 1 : 0);
    const Digits whole = digits_at(at);
    at += whole.count;
    Digits fraction{0, 0};
    if (*at == '.') {
      fraction = digits_at(at + 1);
      at += 1 + fraction.count;
    }
    if (whole.count == 0 || whole.count + fraction.count > kExactDigits || !is_line_break(*at)) {
      double value = 0;
      at = read_number(begin, end, value);
      weight = value;
      return at != begin && std::isfinite(value) ? at : nullptr;
    }
    const auto scale = static_cast<std::int64_t>(kPowers[fraction.count]);
    const auto digits =
        static_cast<std::int64_t>(whole.value) * scale + static_cast<std::int64_t>(fraction.value);
    weight = static_cast<double>(negative ? -digits : digits) / static_cast<double>(scale);
    return at;
  }
};

}  // namespace lgrass::detail
