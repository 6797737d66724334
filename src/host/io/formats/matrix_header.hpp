#pragma once

#include "host/io/entries/label_comments.hpp"
#include "host/io/text/text_input.hpp"

namespace lgrass::detail {

/// The banner, the comments and the size line of a Matrix Market file.
struct MatrixHeader {
  enum class Symmetry { general, symmetric, skew };

  bool has_banner = false;
  bool is_vector = false;
  bool is_array = false;
  bool is_pattern = false;
  Symmetry symmetry = Symmetry::general;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::uint64_t entries = 0;
  std::uint64_t size_line = 0;
  bool has_short_size_line = false;
  LabelComments labels;

  /// Of an array, which holds only the lower triangle unless it is general.
  NodeId first_stored_row(NodeId column) const {
    if (symmetry == Symmetry::general) return 0;
    return symmetry == Symmetry::skew ? column + 1 : column;
  }
};

/// True also for a banner that is misspelt, so that it is refused as one.
bool looks_like_banner(std::string_view line);

MatrixHeader read_matrix_header(TextInput& input);

struct MatrixEntry {
  NodeId row;
  NodeId column;
  double value;
};

/// For a trimmed line.
inline bool is_skipped(std::string_view line) {
  return line.empty() || line[0] == '%' || line[0] == '#';
}

/// One line of a coordinate body, with all its checks.
MatrixEntry parse_entry(std::string_view line, const MatrixHeader& header);

/// Checks the number of entries against the header's as they come in.
class EntryCount {
 public:
  EntryCount(std::uint64_t declared, std::uint64_t header_line, Wording hint = {})
      : declared_(declared), header_line_(header_line), hint_(std::move(hint)) {}

  std::uint64_t found() const { return found_; }
  void add(std::uint64_t entries) { found_ += entries; }
  void check() const;

 private:
  std::uint64_t declared_;
  std::uint64_t header_line_;
  Wording hint_;
  std::uint64_t found_ = 0;
};

}  // namespace lgrass::detail
