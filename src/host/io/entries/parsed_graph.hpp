// What a format's parser produces, and the plumbing from its threads to there.
#pragma once

#include "host/graph/entries.hpp"
#include "host/io/text/text_input.hpp"

namespace lgrass::detail {

struct EntryLine {
  NodeId row;
  NodeId column;
  std::uint64_t line;
};

class EntryStream;

struct ParsedGraph {
  Entries entries;
  Labels labels;
  std::shared_ptr<const Netlist> netlist;
  /// Where entries stood. Only the first `lines_wanted` or so are kept: it doubles the memory.
  std::vector<EntryLine> lines;
  std::size_t lines_wanted = 0;
  /// If set, it gets the entries and their lines, and none are kept here.
  EntryStream* stream = nullptr;
  std::uint64_t streamed_entries = 0;

  std::uint64_t entry_count() const { return entries.size() + streamed_entries; }
};

/// One thread's way to add entries.
class EntrySink {
 public:
  void add(NodeId row, NodeId column, double weight, const LineCursor& at) {
    add(row, column, weight, at.line());
  }
  void add(NodeId row, NodeId column, double weight, std::uint64_t line) {
    batch_ != nullptr ? batch_->add(row, column, weight) : listed_.push_back({row, column, weight});
    if (keeps_lines_) lines_.push_back({row, column, line});
  }

 private:
  friend class EntryCollector;
  EntryBatch* batch_ = nullptr;
  /// In place of the batch, for a stream.
  Array<Edge> listed_;
  bool keeps_lines_ = false;
  std::vector<EntryLine> lines_;
};

class EntryCollector {
 public:
  EntryCollector(TextInput& input, ParsedGraph& parsed)
      : input_(input), parsed_(parsed), batches_(input.team().size()), sinks_(batches_.size()) {
    for (std::size_t part = 0; part < sinks_.size(); ++part) {
      if (parsed.stream == nullptr) sink(part).batch_ = &batches_[part];
      sink(part).keeps_lines_ = parsed.lines_wanted > 0;
    }
  }

  std::size_t parts() const { return sinks_.size(); }
  EntrySink& sink(std::size_t part) { return sinks_[part].value; }

  /// As TextInput::parse_rest(), with the entries gathered in the order of the file.
  void parse_rest(std::optional<char> delimiter, FunctionRef<void(std::size_t, LineCursor&)> parse,
                  FunctionRef<void(std::size_t, std::uint64_t)> commit) {
    const auto commit_lines = [&](std::size_t part, std::uint64_t lines_before) {
      commit(part, lines_before);
      for (const EntryLine& entry : sink(part).lines_) {
        parsed_.lines.push_back({entry.row, entry.column, lines_before + entry.line});
      }
      sink(part).lines_.clear();
      sink(part).keeps_lines_ = parsed_.lines.size() < parsed_.lines_wanted;
    };
    input_.parse_rest(delimiter, parse, commit_lines, [this] { end_block(); });
  }

 private:
  void end_block();

  TextInput& input_;
  ParsedGraph& parsed_;
  std::vector<EntryBatch> batches_;
  std::vector<Padded<EntrySink>> sinks_;
};

/// What every parser is given.
struct ReadJob {
  TextInput& input;
  const ReadOptions& options;
  FileInfo& info;
  ParsedGraph& parsed;
};

}  // namespace lgrass::detail
