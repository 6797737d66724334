#include "host/io/entries/label_comments.hpp"

#include "host/io/text/text_input.hpp"
#include "host/words/number_text.hpp"

namespace lgrass {

void Labels::push_back(std::string_view label) {
  text_ += label;
  ends_.push_back(text_.size());
}

std::string Labels::operator[](NodeId node) const {
  std::string label;
  append_to(label, node);
  return label;
}

void Labels::append_to(std::string& text, NodeId node) const {
  if (are_numbers_from_one()) return detail::append_count(text, std::uint64_t{node} + 1);
  if (node >= ends_.size()) throw OptionError("node " + std::to_string(node) + " has no label");
  const std::size_t begin = node == 0 ? 0 : ends_[node - 1];
  text.append(text_, begin, ends_[node] - begin);
}

namespace detail {
namespace {

constexpr std::string_view kKeyword = " lgrass-label ";

}  // namespace

void append_label_comment(std::string& text, char comment, const Labels& labels, NodeId node) {
  text += comment;
  text += kKeyword;
  append_count(text, std::uint64_t{node} + 1);
  text += " \"";
  for (const char c : labels[node]) {
    if (c == '\\' || is_line_break(c)) text += '\\';
    text += is_line_break(c) ? "nr"[c == '\r' ? 1 : 0] : c;
  }
  text += "\"\n";
}

std::optional<std::string_view> LabelComments::read_all(TextInput& input, std::string_view marks) {
  while (const auto raw = input.next_line()) {
    const std::string_view line = trim(*raw);
    if (line.empty()) continue;
    if (!contains(marks, line.substr(0, 1))) return line;
    read(line);
  }
  return std::nullopt;
}

void LabelComments::read(std::string_view comment) {
  if (!starts_with(comment.substr(1), kKeyword)) return;
  comment.remove_prefix(1 + kKeyword.size());
  const bool in_order = to_count(next_word(comment)) == count_ + 1;
  comment = trim(comment);
  if (!in_order || comment.size() < 2 || comment.front() != '"' || comment.back() != '"') {
    throw ParseError{0, "expected the label of node " + std::to_string(count_ + 1) + " in quotes"};
  }
  std::string label;
  for (std::size_t i = 1; i + 1 < comment.size(); ++i) {
    char c = comment[i];
    if (c == '\\') {
      c = comment[++i];
      if (c == 'n' || c == 'r') c = c == 'n' ? '\n' : '\r';
    }
    label += c;
  }
  labels_.push_back(label);
  ++count_;
}

Labels LabelComments::take(std::size_t nodes) {
  if (count_ != 0 && count_ != nodes) {
    throw ParseError{
        0, "the comments label " + std::to_string(count_) + " nodes of " + std::to_string(nodes)};
  }
  return std::move(labels_);
}

}  // namespace detail
}  // namespace lgrass
