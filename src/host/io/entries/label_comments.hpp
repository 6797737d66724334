// Formats that number their nodes from 1 carry other labels in comments, which other programs skip:
//
//   % lgrass-label 1 "Amsterdam"
#pragma once

#include "lgrass/io.hpp"

namespace lgrass::detail {

void append_label_comment(std::string& text, char comment, const Labels& labels, NodeId node);

class TextInput;

class LabelComments {
 public:
  /// Reads the comments, which start with one of `marks`, and returns the trimmed line after them.
  std::optional<std::string_view> read_all(TextInput& input, std::string_view marks);
  /// Any comment line, from its comment character on.
  void read(std::string_view comment);
  Labels take(std::size_t nodes);

 private:
  Labels labels_;
  std::size_t count_ = 0;
};

}  // namespace lgrass::detail
