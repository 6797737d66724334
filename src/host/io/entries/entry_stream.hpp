// A file's entries a block at a time, for a reader that cannot keep them all.
#pragma once

#include <functional>

#include "host/io/entries/label_table.hpp"

namespace lgrass::detail {

/// Thrown for a format whose entries mean nothing until all are read.
struct CannotStream {
  Format format;
};

/// It serves every pass over one file. A list's nodes are numbered as they are first seen, and once
/// sort_labels() has been through them, in the order of their labels.
class EntryStream {
 public:
  /// Gets each block in the order of the file, and may change it. Of `parsed`, `lines` and the
  /// traits of `entries` are for what has been read so far.
  std::function<void(Span<Edge> block, const ParsedGraph& parsed)> take;

  /// For a list, before its first entry. The table must live until sort_labels().
  void start_list(const LabelTable& table);
  /// What the threads have parsed, which it empties.
  void take_parts(const Team& team, Span<Array<Edge>*> parts, const ParsedGraph& parsed);
  /// In place of LabelTable::finish().
  void sort_labels(const ReadJob& job);

  /// From the numbers of the first pass to those of the later ones. It is empty for a matrix.
  const std::vector<NodeId>& sorted_numbers() const { return sorted_; }
  /// About the memory that the labels take.
  std::size_t label_bytes() const { return label_bytes_; }

 private:
  static constexpr NodeId kNone = ~NodeId{0};
  struct Slot {
    NodeId provisional = 0;
    NodeId number = kNone;
  };

  std::size_t slot_of(NodeId provisional) const;
  void learn(NodeId provisional);

  const LabelTable* table_ = nullptr;
  Dictionary labels_;
  std::vector<NodeId> sorted_;
  /// Open addressing, at most half full. Provisional numbers last for one pass.
  std::vector<Slot> slots_;
  std::size_t filled_ = 0;
  std::size_t label_bytes_ = 0;
  Array<Edge> block_;
};

}  // namespace lgrass::detail
