#include "host/io/text/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>

#include "host/io/bytes/parse_error.hpp"
#include "lgrass/error.hpp"

namespace lgrass::detail {
namespace {

class Converter {
 public:
  explicit Converter(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      throw OptionError(mention(OptionId::encoding) + ": this system does not know the encoding " +
                        in_quotes(encoding));
    }
  }
  ~Converter() { iconv_close(handle_); }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  /// Converts from the front of `input` until it is invalid or `out` is full. Returns the size.
  std::size_t convert(std::string_view& input, char* out, std::size_t room) {
    char* from = const_cast<char*>(input.data());
    std::size_t left = input.size();
    char* to = out;
    if (left > 0) iconv(handle_, &from, &left, &to, &room);
    input.remove_prefix(input.size() - left);
    return static_cast<std::size_t>(to - out);
  }

 private:
  iconv_t handle_;
};

class DecodingSource final : public ByteSource {
 public:
  DecodingSource(BufferedSource encoded, const std::string& encoding)
      : encoded_(std::move(encoded)), encoding_(encoding), converter_(encoding) {}

  std::size_t read(char* out, std::size_t size) override {
    while (true) {
      const std::string_view chunk = encoded_.peek(1 << 16);
      std::string_view rest = chunk;
      const std::size_t count = converter_.convert(rest, out, size);
      encoded_.skip(chunk.size() - rest.size());
      line_ += static_cast<std::uint64_t>(std::count(out, out + count, '\n'));
      if (count > 0 || chunk.empty()) return count;
      if (rest.size() == chunk.size())
        throw ParseError{line_, "the text is not valid " + encoding_};
    }
  }

 private:
  BufferedSource encoded_;
  std::string encoding_;
  Converter converter_;
  std::uint64_t line_ = 1;
};

}  // namespace

std::string wide_encoding_of(std::string_view head) {
  using namespace std::string_view_literals;
  if (starts_with(head, "\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (starts_with(head, "\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (starts_with(head, "\xff\xfe")) return "UTF-16LE";
  if (starts_with(head, "\xfe\xff")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  if (zeros[1] > head.size() / 4 && zeros[0] <= zeros[1] / 16) return "UTF-16LE";
  if (zeros[0] > head.size() / 4 && zeros[1] <= zeros[0] / 16) return "UTF-16BE";
  return {};
}

std::unique_ptr<ByteSource> decode(BufferedSource encoded, const std::string& encoding) {
  return std::make_unique<DecodingSource>(std::move(encoded), encoding);
}

bool is_utf8(std::string_view text) {
  for (std::size_t i = 0; i < text.size();) {
    const auto lead = static_cast<unsigned char>(text[i++]);
    if (lead < 0x80) continue;
    if (lead < 0xc2 || lead > 0xf4) return false;
    for (int more = 1 + int{lead >= 0xe0} + int{lead >= 0xf0}; more > 0; --more) {
      if (i == text.size() || (text[i++] & 0xc0) != 0x80) return false;
    }
  }
  return true;
}

std::string utf8_of(std::uint32_t code) {
  if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return {};
  if (code < 0x80) return {static_cast<char>(code)};
  const unsigned followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  std::string bytes{static_cast<char>(0xFF80U >> followers | code >> (6 * followers))};
  for (unsigned i = followers; i-- > 0;)
    bytes += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
  return bytes;
}

std::string from_windows_1252(std::string_view text) {
  Converter converter("WINDOWS-1252");
  std::string decoded(3 * text.size(), '\0');
  std::size_t size = 0;
  while (true) {
    size += converter.convert(text, decoded.data() + size, decoded.size() - size);
    if (text.empty()) break;
    // Five bytes are unassigned. Windows maps each to the control character of the same number.
    decoded[size++] = '\xc2';
    decoded[size++] = text.front();
    text.remove_prefix(1);
  }
  decoded.resize(size);
  return decoded;
}

}  // namespace lgrass::detail
