#include "host/io/bytes/npy_array.hpp"

#include <cmath>
#include <cstring>

#include "host/io/bytes/parse_error.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/portable.hpp"

namespace lgrass::detail {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr std::size_t kLongestHeader = 1 << 16;
constexpr std::size_t kLongestRead = 1 << 20;

// What follows 'key': in the dict.
std::string_view value_after(std::string_view header, const std::string& key) {
  const std::size_t at = header.find("'" + key + "':");
  return at == std::string_view::npos ? "" : trim(header.substr(at + key.size() + 3));
}

// The text from after `open`, with which it starts, up to `close`.
std::optional<std::string_view> enclosed(std::string_view text, char open, char close) {
  const std::size_t end = text.find(close, 1);
  if (end == std::string_view::npos || text[0] != open) return std::nullopt;
  return text.substr(1, end - 1);
}

double from_half(std::uint64_t bits) {
  const auto exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  const double magnitude = exponent == 31  ? HUGE_VAL
                           : exponent == 0 ? std::ldexp(fraction, -24)
                                           : std::ldexp(1024 + fraction, exponent - 25);
  return bits >> 15 != 0 ? -magnitude : magnitude;
}

template <class Real, class Bits>
double from_bits(Bits bits) {
  Real value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

}  // namespace

// Memory is taken as the bytes come, and never on the header's word.
NpyArray::NpyArray(std::string name, ByteSource& source, std::uint64_t& bytes_left)
    : name_(std::move(name)) {
  constexpr std::size_t kBytesPerMemoryCheck = std::size_t{1} << 27;
  for (std::size_t count = 1; count > 0;) {
    const std::size_t before = bytes_.size();
    bytes_.resize(before + std::clamp<std::size_t>(before, 4096, kLongestRead));
    count = source.read(bytes_.data() + before, bytes_.size() - before);
    bytes_.resize(before + count);
    if (count > bytes_left) refuse("unpacks to more than the limit on bytes");
    bytes_left -= count;
    if (bytes_.size() / kBytesPerMemoryCheck > before / kBytesPerMemoryCheck)
      require_memory(2 * kBytesPerMemoryCheck, "the arrays");
  }
  std::string_view rest(bytes_.data(), bytes_.size());
  if (rest.size() < 12 || !starts_with(rest, kMagic) || rest[6] < 1 || rest[6] > 3)
    refuse("is not in NumPy's format");
  const std::size_t length_bytes = rest[6] == 1 ? 2 : 4;
  std::size_t length = 0;
  for (std::size_t i = length_bytes; i-- > 0;)
    length = length << 8 | static_cast<unsigned char>(rest[8 + i]);
  rest.remove_prefix(8 + length_bytes);
  if (length > std::min(rest.size(), kLongestHeader)) refuse("has a damaged header");
  parse_header(rest.substr(0, length));
  rest.remove_prefix(length);
  if (rest.size() % item_bytes_ != 0 || rest.size() / item_bytes_ != size_)
    refuse("does not have the " + std::to_string(size_) + " elements that it declares");
  std::memmove(bytes_.data(), rest.data(), rest.size());
  bytes_.resize(rest.size());
}

void NpyArray::parse_header(std::string_view header) {
  const auto type = enclosed(value_after(header, "descr"), '\'', '\'');
  const auto sizes = enclosed(value_after(header, "shape"), '(', ')');
  const std::string_view order = value_after(header, "fortran_order");
  is_in_fortran_order_ = starts_with(order, "True");
  if (!type || type->size() < 2 || !sizes || !(is_in_fortran_order_ || starts_with(order, "False")))
    refuse("has records, or a damaged header");
  is_big_endian_ = (*type)[0] == '>';
  kind_ = (*type)[1];
  if (kind_ == 'c') refuse("is complex, and weights must be real");
  const std::uint64_t count = to_count(type->substr(2)).value_or(0);
  const bool is_text = (kind_ == 'S' || kind_ == 'U') && count > 0 && count < kLongestHeader;
  if (!contains("<>|", type->substr(0, 1)) ||
      !(is_text || is_one_of(type->substr(1), {"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8",
                                               "f2", "f4", "f8"})))
    refuse("has the type " + in_quotes(*type) + ", which is not read");
  item_bytes_ = kind_ == 'U' ? 4 * count : count;
  std::string words(*sizes);
  // Python 2 wrote an L after a long.
  std::replace_if(
      words.begin(), words.end(), [](char c) { return c == ',' || c == 'L'; }, ' ');
  for (const std::string_view word : words_of(words)) {
    const std::optional<std::uint64_t> length = to_count(word);
    if (!length || shape_.size() == 3 || __builtin_mul_overflow(size_, *length, &size_))
      refuse("has a damaged shape, or more than three axes");
    shape_.push_back(*length);
  }
}

std::uint64_t NpyArray::bits_of(std::size_t index) const {
  if (kind_ == 'S' || kind_ == 'U') refuse("has text, where numbers were expected");
  if (is_in_fortran_order_) {
    std::size_t stored = 0;
    for (std::size_t axis = shape_.size(); axis-- > 0; index /= shape_[axis])
      stored = stored * shape_[axis] + index % shape_[axis];
    index = stored;
  }
  const char* const item = bytes_.data() + index * item_bytes_;
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < item_bytes_; ++i)
    bits = bits << 8 | static_cast<unsigned char>(item[is_big_endian_ ? i : item_bytes_ - 1 - i]);
  return bits;
}

std::int64_t NpyArray::integer(std::size_t index) const {
  if (kind_ != 'i' && kind_ != 'u') refuse("must have integers");
  const std::uint64_t bits = bits_of(index);
  if (kind_ == 'u') return static_cast<std::int64_t>(std::min<std::uint64_t>(bits, INT64_MAX));
  const std::uint64_t sign = std::uint64_t{1} << (8 * item_bytes_ - 1);
  return static_cast<std::int64_t>((bits ^ sign) - sign);
}

double NpyArray::real(std::size_t index) const {
  if (kind_ == 'i') return static_cast<double>(integer(index));
  const std::uint64_t bits = bits_of(index);
  if (kind_ == 'b') return bits != 0 ? 1 : 0;
  if (kind_ == 'u') return static_cast<double>(bits);
  if (item_bytes_ == 2) return from_half(bits);
  return item_bytes_ == 4 ? from_bits<float>(static_cast<std::uint32_t>(bits))
                          : from_bits<double>(bits);
}

std::string NpyArray::text() const {
  if (kind_ != 'S' && kind_ != 'U') refuse("must be a string");
  std::string text(bytes_.data(), std::min(bytes_.size(), kLongestHeader));
  text.erase(std::remove(text.begin(), text.end(), '\0'), text.end());
  return text;
}

void NpyArray::refuse(const std::string& problem) const {
  throw ParseError{0, "the array " + in_quotes(name_) + " " + problem};
}

std::string npy_header(const std::string& type, const std::string& shape) {
  constexpr std::size_t kAlignment = 64;
  constexpr std::size_t kBeforeDict = 10;
  const char* const order = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? ">" : "<";
  std::string dict =
      "{'descr': '" + (order + type) + "', 'fortran_order': False, 'shape': " + shape + ", }";
  dict.resize(round_up(kBeforeDict + dict.size() + 1, kAlignment) - kBeforeDict, ' ');
  dict.back() = '\n';
  return std::string(kMagic) + std::string{1, 0, static_cast<char>(dict.size()), 0} + dict;
}

}  // namespace lgrass::detail
