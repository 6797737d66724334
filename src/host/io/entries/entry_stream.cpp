#include "host/io/entries/entry_stream.hpp"

#include "host/runtime/portable.hpp"

namespace lgrass::detail {

void EntryStream::start_list(const LabelTable& table) {
  table_ = &table;
  slots_.assign(std::max<std::size_t>(slots_.size(), 64), {});
  filled_ = 0;
}

std::size_t EntryStream::slot_of(NodeId provisional) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot =
      (provisional * std::uint64_t{0x9E3779B97F4A7C15}) >> (64 - highest_bit(slots_.size()));
  while (slots_[slot].provisional != provisional && slots_[slot].number != kNone)
    slot = (slot + 1) & mask;
  return slot;
}

void EntryStream::learn(NodeId provisional) {
  constexpr std::size_t kBytesPerCopy = 64;
  if (slots_[slot_of(provisional)].number != kNone) return;
  if (2 * ++filled_ > slots_.size()) {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.number != kNone) slots_[slot_of(slot.provisional)] = slot;
    }
  }
  const std::string label = table_->text_of(provisional);
  const std::size_t known = labels_.size();
  NodeId number = labels_.number_of(label);
  if (number == known) {
    if (!sorted_.empty()) throw ParseError{0, "has a label that it did not have before"};
    // Each parser may have its own copy of a text.
    label_bytes_ += (kBytesPerCopy + 2 * label.size()) *
                    (provisional < LabelTable::kFirstText ? 2 : 2 + kMostParsers);
  }
  if (!sorted_.empty()) number = sorted_[number];
  slots_[slot_of(provisional)] = {provisional, number};
}

void EntryStream::take_parts(const Team& team, Span<Array<Edge>*> parts,
                             const ParsedGraph& parsed) {
  std::vector<std::size_t> starts{0};
  for (const Array<Edge>* part : parts) starts.push_back(starts.back() + part->size());
  block_.resize(starts.back());
  // Most blocks have no new node. In the others, one thread numbers them in the order of the file.
  std::vector<Padded<std::vector<NodeId>>> unknown(parts.size());
  const auto translate = [&](std::size_t part) {
    Edge* out = block_.data() + starts[part];
    if (table_ == nullptr) return void(std::copy(parts[part]->begin(), parts[part]->end(), out));
    std::vector<NodeId>& own = unknown[part].value;
    const auto number_of = [&](NodeId provisional) {
      const NodeId number = slots_[slot_of(provisional)].number;
      if (number == kNone && (own.empty() || own.back() != provisional)) own.push_back(provisional);
      return number;
    };
    for (const Edge& entry : *parts[part])
      *out++ = {number_of(entry.u), number_of(entry.v), entry.weight};
  };
  team.for_parts(parts.size(), translate);
  const std::size_t filled_before = filled_;
  for (const auto& own : unknown) {
    for (const NodeId provisional : own.value) learn(provisional);
  }
  if (filled_ > filled_before) team.for_parts(parts.size(), translate);
  for (Array<Edge>* part : parts) part->resize(0);
  take(block_, parsed);
}

// Each label goes through a table's own rules as a loop, whose weight says which label it was.
void EntryStream::sort_labels(const ReadJob& job) {
  table_ = nullptr;
  LabelTable table(1);
  Array<Entry>& loops = job.parsed.entries.sides[kDiagonal];
  for (std::size_t first_seen = 0; first_seen < labels_.size(); ++first_seen) {
    const NodeId provisional = table.provisional(0, labels_[first_seen]);
    loops.push_back({Entry::key_of(provisional, provisional), static_cast<double>(first_seen)});
  }
  table.finish(job);
  sorted_.resize(labels_.size());
  for (const Entry& loop : std::exchange(loops, {}))
    sorted_[static_cast<std::size_t>(loop.weight)] = loop.u();
}

}  // namespace lgrass::detail
