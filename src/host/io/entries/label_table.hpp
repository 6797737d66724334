// From labels to node numbers that do not depend on the order of the lines. While parsing, each
// thread gives out provisional numbers with no locks; at the end the labels are sorted once.
#pragma once

#include "host/io/entries/parsed_graph.hpp"

namespace lgrass::detail {

/// Distinct strings, numbered in the order that they are first seen.
class Dictionary {
 public:
  std::uint32_t number_of(std::string_view text);
  std::size_t size() const { return ends_.size() - 1; }
  std::string_view operator[](std::size_t number) const {
    return std::string_view(text_).substr(ends_[number], ends_[number + 1] - ends_[number]);
  }

 private:
  struct Slot {
    std::uint32_t hash;
    /// 0 if the slot is free.
    std::uint32_t number_plus_one;
  };
  void grow();

  std::string text_;
  std::vector<std::size_t> ends_{0};
  std::vector<Slot> slots_;
};

class LabelTable {
 public:
  /// Provisional numbers below this are the labels' own values.
  static constexpr NodeId kFirstText = 100'000'000;

  explicit LabelTable(std::size_t parts) : parts_(parts) {}

  NodeId provisional(std::size_t part, std::string_view label) {
    // Most labels are small integers, which stand for themselves.
    if (label.size() <= 8 && (label[0] != '0' || label.size() == 1)) {
      if (const std::optional<std::uint64_t> value = to_count(label)) {
        return static_cast<NodeId>(*value);
      }
    }
    return provisional_text(part, label);
  }

  std::string text_of(NodeId provisional) const;

  /// Renumbers the entries and their lines, and sets the labels and the number of nodes.
  void finish(const ReadJob& job) const;

 private:
  NodeId provisional_text(std::size_t part, std::string_view label);

  std::vector<Padded<Dictionary>> parts_;
};

}  // namespace lgrass::detail
