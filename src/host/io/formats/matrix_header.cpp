#include "host/io/formats/matrix_header.hpp"

#include "host/io/text/values.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

std::string_view expect(std::string_view& rest, const char* what,
                        std::initializer_list<std::string_view> choices) {
  const std::string_view word = next_word(rest);
  if (is_one_of(word, choices)) return word;
  std::string cause = word.empty() ? std::string("the banner has no ") + what
                                   : std::string("the banner's ") + what + " is " + in_quotes(word);
  const char* separator = "; expected ";
  for (const std::string_view choice : choices) {
    (cause += std::exchange(separator, ", ")) += choice;
  }
  throw ParseError{0, cause};
}

void parse_banner(std::string_view line, MatrixHeader& header) {
  const std::string lower = lower_case(trim(line.substr(line.find_first_not_of('%'))));
  std::string_view rest = lower;
  if (next_word(rest) != "matrixmarket") {
    throw ParseError{0, "the banner must start with %%MatrixMarket"};
  }
  header.has_banner = true;
  header.is_vector = expect(rest, "object", {"matrix", "vector"}) == "vector";
  header.is_array = expect(rest, "format", {"coordinate", "array"}) == "array";
  const std::string_view field = expect(
      rest, "field", {"real", "double", "integer", "unsigned-integer", "pattern", "complex"});
  if (field == "complex") throw ParseError{0, "the matrix is complex, and weights must be real"};
  header.is_pattern = field == "pattern";
  if (header.is_pattern && header.is_array) throw ParseError{0, "an array cannot be a pattern"};
  const std::string_view symmetry =
      expect(rest, "symmetry", {"general", "symmetric", "skew-symmetric", "hermitian"});
  if (symmetry != "general") {
    header.symmetry = symmetry == "skew-symmetric" ? MatrixHeader::Symmetry::skew
                                                   : MatrixHeader::Symmetry::symmetric;
  }
}

void parse_size(std::string_view line, MatrixHeader& header) {
  // Some tools write a square matrix's size only once.
  header.has_short_size_line = !header.is_array && !header.is_vector && words_of(line).size() == 2;
  header.rows = count_from(next_word(line), "rows", kMaxNodes);
  header.columns = header.is_vector ? 1 : header.rows;
  if (!header.is_vector && !header.has_short_size_line) {
    header.columns = count_from(next_word(line), "columns", kMaxNodes);
  }
  if (!header.is_array) {
    header.entries = count_from(next_word(line), "entries", kMaxNodes * kMaxNodes);
  } else if (header.symmetry == MatrixHeader::Symmetry::general) {
    header.entries = header.rows * header.columns;
  } else {
    const bool skew = header.symmetry == MatrixHeader::Symmetry::skew;
    header.entries = header.rows * (header.rows + 1) / 2 - (skew ? header.rows : 0);
  }
  if (!trim(line).empty()) {
    throw ParseError{0, "unexpected " + in_quotes(trim(line)) + " at the end of the size line"};
  }
}

}  // namespace

bool looks_like_banner(std::string_view line) {
  const std::string lower = lower_case(trim(line).substr(0, 80));
  if (starts_with(lower, "%matrixmarket ")) return true;
  return starts_with(lower, "%%") &&
         (contains(lower, "matrixmarket") || contains(lower, " matrix coordinate") ||
          contains(lower, " matrix array"));
}

MatrixHeader read_matrix_header(TextInput& input) {
  return on_current_line(input, [&] {
    MatrixHeader header;
    while (const auto raw = input.next_line()) {
      const std::string_view line = trim(*raw);
      if (!header.has_banner && looks_like_banner(line)) {
        parse_banner(line, header);
      } else if (!line.empty() && (line[0] == '%' || line[0] == '#')) {
        header.labels.read(line);
      } else if (!line.empty()) {
        parse_size(line, header);
        header.size_line = input.line();
        return header;
      }
    }
    throw ParseError{0, "the file ends before its size line"};
  });
}

MatrixEntry parse_entry(std::string_view line, const MatrixHeader& header) {
  MatrixEntry entry{};
  entry.row = node_from(next_word(line), header.rows, "row index");
  if (!header.is_vector) entry.column = node_from(next_word(line), header.columns, "column index");
  entry.value = header.is_pattern ? 1 : weight_from(next_word(line));
  if (!trim(line).empty()) {
    throw ParseError{0, "unexpected " + in_quotes(trim(line)) + " after the entry" +
                            (header.is_pattern ? " of a pattern matrix" : "")};
  }
  return entry;
}

void EntryCount::check() const {
  if (found_ == declared_) return;
  throw ParseError{header_line_, "the header declares " + counted(declared_, "entry") + ", but " +
                                     std::to_string(found_) + (found_ == 1 ? " was" : " were") +
                                     " found" + hint_};
}

}  // namespace lgrass::detail
