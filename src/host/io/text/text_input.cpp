#include "host/io/text/text_input.hpp"

#include "host/io/bytes/containers.hpp"
#include "host/io/text/encoding.hpp"
#include "host/io/text/foreign_formats.hpp"

namespace lgrass::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSliceBytes = 1 << 18;
constexpr std::size_t kBytesPerEdge = 36;  // A guess that only sizes the team.
constexpr std::size_t kMostLayers = 4;

std::optional<Container> container_of(std::string_view head) {
  if (starts_with(head, "\x1f\x8b")) return Container::gzip;
  if (head.size() >= 10 && starts_with(head, "BZh") &&
      is_one_of(head.substr(4, 6), {"1AY&SY", "\x17rE8P\x90"})) {
    return Container::bzip2;
  }
  if (starts_with(head, "\xfd\x37zXZ\0"sv)) return Container::xz;
  if (starts_with(head, "\x28\xb5\x2f\xfd") || starts_with(head, "P*M\x18")) return Container::zstd;
  if (starts_with(head, "PK\3\4") || starts_with(head, "PK\5\6")) return Container::zip;
  if (head.size() >= 512 && is_one_of(head.substr(257, 8), {"ustar\00000"sv, "ustar  \0"sv})) {
    return Container::tar;
  }
  return std::nullopt;
}

// A zip's first name starts at byte 30, and its length is at 26.
bool opens_with_array(std::string_view head) {
  if (head.size() < 30 || !starts_with(head, "PK\3\4") || head[27] != '\0') return false;
  return ends_with(head.substr(30, static_cast<unsigned char>(head[26])), ".npy");
}

BufferedSource open_text(std::unique_ptr<ByteSource> bytes, const ReadOptions& options,
                         FileInfo& info) {
  BufferedSource source(std::move(bytes));
  while (const std::optional<Container> container = container_of(source.peek(512))) {
    if (opens_with_array(source.peek(512))) break;
    if (info.containers.size() == kMostLayers) throw ParseError{0, "is packed too many times over"};
    info.containers.emplace_back(to_string(*container));
    source = BufferedSource(unpack(*container, std::move(source), options, info));
  }
  if (!options.member.empty() && info.member.empty()) {
    throw ParseError{0, "is no archive, so " + mention(OptionId::member) + " does not apply"};
  }
  if (opens_with_array(source.peek(512))) return source;
  const std::string encoding =
      options.encoding.empty() ? wide_encoding_of(source.peek(512)) : options.encoding;
  if (!encoding.empty()) {
    info.encoding = encoding;
    source = BufferedSource(decode(std::move(source), encoding));
  }
  while (source.peek(kByteOrderMark.size()) == kByteOrderMark) source.skip(kByteOrderMark.size());
  return source;
}

// The first line boundary at or after `target`, in text that starts and ends at one.
std::size_t boundary_from(std::string_view text, std::size_t target,
                          std::optional<char> delimiter) {
  if (target == 0) return 0;
  if (!delimiter) {  // A cursor would first search all the text for carriage returns.
    const std::size_t end = std::min(text.find_first_of("\r\n", target - 1), text.size() - 1);
    return end + (text.substr(end, 2) == "\r\n" ? 2 : 1);
  }
  LineCursor cursor(text, delimiter);
  while (text.size() - cursor.rest().size() < target) cursor.next();
  return text.size() - cursor.rest().size();
}

std::optional<char> if_quoted(std::string_view text, std::optional<char> delimiter) {
  return delimiter && contains(text, "\"") ? delimiter : std::nullopt;
}

void require_text(std::string_view text) {
  const std::size_t zero = text.find('\0');
  if (zero == std::string_view::npos) return;
  LineCursor lines(text.substr(0, zero + 1));
  while (!lines.at_end()) lines.next();
  throw ParseError{lines.line(), "has a zero byte: this is not a text file, or it is damaged"};
}

}  // namespace

const char* to_string(Container container) {
  constexpr std::array<const char*, 6> kNames{"gzip", "bzip2", "xz", "zstd", "zip", "tar"};
  return kNames[static_cast<std::size_t>(container)];
}

TextInput::TextInput(OpenedFile file, const ReadOptions& options, FileInfo& info, Arrays arrays)
    : max_bytes_(options.max_unpacked_bytes),
      file_size_(file.size),
      is_regular_(file.is_regular),
      text_(open_text(std::move(file.source), options, info)),
      holds_arrays_(opens_with_array(text_.peek(512))),
      is_packed_(!info.containers.empty()),
      team_(Team::for_work(options.graph.threads,
                           (is_packed_ ? 4 : 1) *
                               std::max(file_size_, 4 * text_.peek(kSliceBytes).size()) /
                               kBytesPerEdge)) {
  if (file_size_ > max_bytes_) consume(file_size_);
  if (holds_arrays_ && arrays == Arrays::refused)
    throw ParseError{0,
                     "holds NumPy arrays, which are read only as a sparse matrix; save it as text"};
  if (holds_arrays_) return;
  const std::string_view head = text_.peek(kHeadBytes);
  if (head.find('\0') != std::string_view::npos) refuse_foreign_binary(head);
  require_text(head);
}

void TextInput::consume(std::size_t bytes) {
  bytes_ += bytes;
  if (bytes_ > max_bytes_) {
    throw ParseError{0, "is larger than the limit of " + std::to_string(max_bytes_) + " bytes"};
  }
  text_.skip(bytes);
}

std::string_view TextInput::next_bytes() {
  const std::string_view bytes = text_.peek(kSliceBytes);
  consume(bytes.size());
  return bytes;
}

std::string_view TextInput::peek_lines(std::size_t size, std::optional<char> delimiter) {
  const std::size_t margin = delimiter ? LineCursor::kLongestQuoted + 1 : 1;
  for (;; size = std::min(2 * size, kMaxLineBytes)) {
    const std::string_view text = text_.peek(size + margin, team_);
    if (text.size() < size + margin) {
      // DOS programs end a file with Ctrl-Z.
      return ends_with(text, "\x1a") ? text.substr(0, text.size() - 1) : text;
    }
    std::size_t end = 0;
    if (if_quoted(text, delimiter)) {
      for (LineCursor lines(text, delimiter); text.size() - lines.rest().size() <= size;
           lines.next()) {
        end = text.size() - lines.rest().size();
      }
    } else {
      for (end = size; end > 0 && !is_line_break(text[end - 1]);) --end;
      end += end > 0 && text.substr(end - 1, 2) == "\r\n" ? 1 : 0;
    }
    if (end > 0) return text.substr(0, end);
    if (size == kMaxLineBytes) {
      throw ParseError{line_ + 1, "the line is longer than the limit of " +
                                      std::to_string(kMaxLineBytes) + " bytes"};
    }
  }
}

Head TextInput::head() {
  constexpr std::size_t kLongestHead = 1 << 26;
  for (std::size_t size = kHeadBytes;; size *= 4) {
    const std::string_view text = peek_lines(size, {});
    std::size_t content = 0;
    for (LineCursor lines(text); !lines.at_end();) {
      const std::string_view line = trim(lines.next());
      const bool comment =
          line.empty() || line[0] == '%' || line[0] == '#' || starts_with(line, "c ");
      content += comment ? 0 : line.size();
    }
    Head head{std::string(text)};
    head.is_whole_file = text_.peek(head.text.size() + 2).size() < head.text.size() + 2;
    if (head.is_whole_file || content >= kHeadBytes / 4 || size >= kLongestHead) return head;
  }
}

std::optional<std::string_view> TextInput::next_line(std::optional<char> delimiter) {
  const std::string_view text = peek_lines(256, delimiter);
  if (text.empty()) return std::nullopt;
  LineCursor lines(text, delimiter);
  const std::string_view line = lines.next();
  line_ += lines.lines_passed();
  consume(text.size() - lines.rest().size());
  return line;
}

void TextInput::parse_rest(std::optional<char> delimiter,
                           FunctionRef<void(std::size_t, LineCursor&)> parse,
                           FunctionRef<void(std::size_t, std::uint64_t)> commit,
                           FunctionRef<void()> end_block) {
  struct Slice {
    std::string_view text;
    std::uint64_t lines = 0;
    std::optional<ParseError> error;
  };
  const std::size_t parsers = std::min(team_.size(), kMostParsers);
  while (true) {
    std::string_view block = peek_lines(parsers * kSliceBytes, delimiter);
    if (block.empty()) return;
    consume(block.size());
    const std::optional<char> quoting = if_quoted(block, delimiter);
    std::vector<Slice> slices(std::min(parsers, team_.parts_for(block.size(), kHeadBytes)));
    for (std::size_t part = 0; part < slices.size(); ++part) {
      slices[part].text =
          block.substr(0, boundary_from(block, block.size() / (slices.size() - part), quoting));
      block.remove_prefix(slices[part].text.size());
    }
    team_.for_parts(slices.size(), [&](std::size_t part) {
      LineCursor lines(slices[part].text, quoting);
      try {
        require_text(slices[part].text);
        parse(part, lines);
      } catch (ParseError& error) {
        slices[part].error = {error.line > 0 ? error.line : lines.line(), std::move(error.cause),
                              error.code};
      }
      slices[part].lines = lines.lines_passed();
    });
    for (std::size_t part = 0; part < slices.size(); ++part) {
      commit(part, line_);
      if (const std::optional<ParseError>& error = slices[part].error) {
        throw ParseError{line_ + error->line, error->cause, error->code};
      }
      line_ += slices[part].lines;
    }
    end_block();
  }
}

void TextInput::verify_containers() {
  constexpr std::size_t kMostBytes = std::size_t{1} << 28;  // A refusal should not take long.
  for (std::size_t done = 0; is_packed_ && done < kMostBytes; done += kSliceBytes) {
    const std::size_t size = text_.peek(kSliceBytes).size();
    if (size == 0) return;
    text_.skip(size);
  }
}

}  // namespace lgrass::detail
