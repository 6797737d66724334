// The one way in for every reader: unpacks, decodes, and hands out whole lines. A file is streamed
// through a buffer that stays in cache, and is never held whole.
#pragma once

#include "host/io/bytes/byte_source.hpp"
#include "host/io/text/line_cursor.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

/// How much is looked at, where a file does not open with long comments or lines.
inline constexpr std::size_t kHeadBytes = 1 << 16;

/// More would outrun the steps that one thread takes.
inline constexpr std::size_t kMostParsers = 16;

/// The first lines of a file, for deciding how to read it.
struct Head {
  std::string text;
  bool is_whole_file = false;
};

class TextInput {
 public:
  /// Whether a zip of NumPy arrays is handed on as it is.
  enum class Arrays { refused, taken };

  /// Fills in the containers, the member and the encoding.
  TextInput(OpenedFile file, const ReadOptions& options, FileInfo& info,
            Arrays arrays = Arrays::refused);

  /// It is then no text, and has only next_bytes().
  bool holds_arrays() const { return holds_arrays_; }
  /// For a format that has no lines. Valid until the next call, and empty at the end.
  std::string_view next_bytes();

  const Team& team() const { return team_; }
  /// False for a pipe.
  bool is_regular() const { return is_regular_; }
  /// From the current line on, and reaching past any comments.
  Head head();

  /// Valid until the next call.
  std::optional<std::string_view> next_line(std::optional<char> delimiter = {});
  /// The number of the last line that was read.
  std::uint64_t line() const { return line_; }

  /// Parses the rest, a block at a time. parse(part, lines) runs on all threads; a ParseError that
  /// it throws gets the number of its current line. Then commit(part, lines_before) runs for each
  /// part in order, and end_block() once.
  void parse_rest(std::optional<char> delimiter,
                  FunctionRef<void(std::size_t part, LineCursor& lines)> parse,
                  FunctionRef<void(std::size_t part, std::uint64_t lines_before)> commit,
                  FunctionRef<void()> end_block);

  /// Reads to the end. Damaged compressed data often parses as nonsense before its checksum fails,
  /// and then the damage is the cause to report.
  void verify_containers();

 private:
  /// Whole lines of about `size` bytes, and more if the first is longer.
  std::string_view peek_lines(std::size_t size, std::optional<char> delimiter);
  void consume(std::size_t bytes);

  std::uint64_t max_bytes_;
  std::size_t file_size_;
  bool is_regular_;
  BufferedSource text_;
  bool holds_arrays_;
  bool is_packed_;
  Team team_;
  std::uint64_t line_ = 0;
  std::uint64_t bytes_ = 0;
};

/// Gives a ParseError without a line the input's current one.
template <class Body>
auto on_current_line(const TextInput& input, const Body& body) {
  try {
    return body();
  } catch (ParseError& error) {
    if (error.line == 0) error.line = input.line();
    throw;
  }
}

}  // namespace lgrass::detail
