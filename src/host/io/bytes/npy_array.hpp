// One array in NumPy's .npy format: a Python dict that describes it, and then its elements.
#pragma once

#include <string>
#include <vector>

#include "host/io/bytes/byte_source.hpp"

namespace lgrass::detail {

class NpyArray {
 public:
  /// Takes its size from `bytes_left`. Throws ParseError, with `name` in it.
  NpyArray(std::string name, ByteSource& source, std::uint64_t& bytes_left);

  const std::string& name() const { return name_; }
  const std::vector<std::size_t>& shape() const { return shape_; }
  std::size_t size() const { return size_; }

  // An index counts as in C, where the last axis is the fastest, however the file is laid out.
  double real(std::size_t index) const;
  std::int64_t integer(std::size_t index) const;
  /// Of an array of one string in ASCII.
  std::string text() const;

 private:
  void parse_header(std::string_view header);
  std::uint64_t bits_of(std::size_t index) const;
  [[noreturn]] void refuse(const std::string& problem) const;

  std::string name_;
  std::vector<std::size_t> shape_;
  std::size_t size_ = 1;
  /// NumPy's letter, such as f.
  char kind_ = 0;
  std::size_t item_bytes_ = 0;
  bool is_big_endian_ = false;
  bool is_in_fortran_order_ = false;
  Array<char> bytes_;
};

/// What precedes the elements. `type` is such as "f8", and `shape` is a Python tuple.
std::string npy_header(const std::string& type, const std::string& shape);

}  // namespace lgrass::detail
