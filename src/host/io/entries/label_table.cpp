#include "host/io/entries/label_table.hpp"

#include <deque>

#include "host/io/text/encoding.hpp"
#include "host/io/text/values.hpp"
#include "host/runtime/atomic.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

constexpr NodeId kFirstText = LabelTable::kFirstText;

// The small integers that occur, and each one's rank among them.
class IntegerSet {
 public:
  IntegerSet(const Team& team, const Entries& entries) {
    NodeId largest = 0;
    for (const Array<Entry>& side : entries.sides) {
      const auto parts = team.map_ranges(side.size(), [&](Range range) {
        NodeId found = 0;
        for (std::size_t i = range.begin; i < range.end; ++i) {
          const NodeId end = side[i].v() < kFirstText ? side[i].v() : side[i].u();
          found = std::max(found, end < kFirstText ? end : 0);
        }
        return found;
      });
      for (const NodeId found : parts) largest = std::max(largest, found);
    }
    if (largest / kMostTableBytesPerEntry > entries.size()) {
      sort_values(entries);
    } else {
      tabulate(team, entries, largest);
    }
  }

  const std::vector<NodeId>& values() const { return values_; }

  NodeId rank(NodeId value) const {
    if (!present_.empty()) return before_block_[value / kBlock] + present_[value];
    return static_cast<NodeId>(std::lower_bound(values_.begin(), values_.end(), value) -
                               values_.begin());
  }

 private:
  static constexpr std::size_t kBlock = 256;
  static constexpr std::size_t kMostTableBytesPerEntry = 64;

  void sort_values(const Entries& entries) {
    for (const Array<Entry>& side : entries.sides) {
      for (const Entry& entry : side) {
        for (const NodeId end : {entry.u(), entry.v()}) {
          if (end < kFirstText) values_.push_back(end);
        }
      }
    }
    std::sort(values_.begin(), values_.end());
    values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
  }

  void tabulate(const Team& team, const Entries& entries, NodeId largest) {
    present_.resize(round_up(std::size_t{largest} + 1, kBlock));
    for (const Array<Entry>& side : entries.sides) {
      team.for_each(side.size(), [&](std::size_t i) {
        for (const NodeId end : {side[i].u(), side[i].v()}) {
          if (end < kFirstText && atomic_load(present_[end]) == 0)
            atomic_store<std::uint8_t>(present_[end], 1);
        }
      });
    }
    for (std::size_t value = 0; value < present_.size(); ++value) {
      if (value % kBlock == 0) before_block_.push_back(static_cast<NodeId>(values_.size()));
      const bool present = present_[value] != 0;
      present_[value] = static_cast<std::uint8_t>(values_.size() - before_block_.back());
      if (present) values_.push_back(static_cast<NodeId>(value));
    }
  }

  std::vector<std::uint8_t> present_;  // In the end, the rank within its block.
  std::vector<NodeId> before_block_;
  std::vector<NodeId> values_;
};

struct Integer {
  bool negative;
  std::string_view digits;  // Without leading zeros.

  static std::optional<Integer> from(std::string_view label) {
    const std::string_view digits = label.substr(label[0] == '-' || label[0] == '+' ? 1 : 0);
    if (!is_digits(digits)) return std::nullopt;
    const std::size_t zeros = std::min(digits.find_first_not_of('0'), digits.size());
    return Integer{label[0] == '-' && zeros < digits.size(), digits.substr(zeros)};
  }
};

bool before_by_value(std::string_view a, std::string_view b) {
  const Integer x = *Integer::from(a);
  const Integer y = *Integer::from(b);
  if (x.negative != y.negative) return x.negative;
  if (x.digits == y.digits) return a < b;
  return (std::pair(x.digits.size(), x.digits) < std::pair(y.digits.size(), y.digits)) !=
         x.negative;
}

// Never orders two labels the wrong way round, so that only its ties need comparing.
std::uint64_t coarse_key(std::string_view label, bool by_value) {
  if (by_value) {
    const Integer integer = *Integer::from(label);
    return integer.negative ? 0 : to_count(integer.digits).value_or(0);
  }
  std::uint64_t key = 0;
  for (std::size_t i = 0; i < 8; ++i) {
    key = key << 8 | (i < label.size() ? static_cast<unsigned char>(label[i]) : 0U);
  }
  return key;
}

bool spell_as_integers(std::vector<std::string_view>& labels, std::deque<std::string>& storage) {
  const auto is_whole = [](std::string_view label) {
    return Integer::from(label) || as_integer_label(label);
  };
  if (!std::all_of(labels.begin(), labels.end(), is_whole)) return false;
  bool changed = false;
  for (std::string_view& label : labels) {
    if (Integer::from(label)) continue;
    label = storage.emplace_back(*as_integer_label(label));
    changed = true;
  }
  return changed;
}

void refuse_mixed_encodings(const std::vector<std::string_view>& labels) {
  for (const std::string_view label : labels) {
    if (!is_utf8(label) ||
        std::none_of(label.begin(), label.end(), [](char c) { return (c & 0x80) != 0; }))
      continue;
    const std::string_view other = *std::find_if_not(labels.begin(), labels.end(), is_utf8);
    throw ParseError{0, "the label " + in_quotes(label) + " looks like UTF-8, but " +
                            in_quotes(from_windows_1252(other)) +
                            " is not; name the encoding with " + mention(OptionId::encoding)};
  }
}

// Returns each label's node. Equal labels share one.
std::vector<NodeId> number_labels(const Team& team, const std::vector<std::string_view>& labels,
                                  ParsedGraph& parsed) {
  struct Item {
    std::uint64_t key;
    std::size_t index;
  };
  const bool by_value = std::all_of(labels.begin(), labels.end(), [](std::string_view label) {
    return Integer::from(label).has_value();
  });
  Array<Item> items(labels.size());
  team.for_each(items.size(), [&](std::size_t i) {
    items[i] = {coarse_key(labels[i], by_value), i};
  });
  digit_sort(team, Span<Item>(items), Array<Item>(items.size()).data());
  for (Item *first = items.begin(), *last = first; first != items.end(); first = last) {
    while (last != items.end() && last->key == first->key) ++last;
    std::sort(first, last, [&](const Item& a, const Item& b) {
      return by_value ? before_by_value(labels[a.index], labels[b.index])
                      : labels[a.index] < labels[b.index];
    });
  }
  std::vector<NodeId> nodes(labels.size());
  std::size_t& count = parsed.entries.nodes;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::string_view label = labels[items[i].index];
    if (i == 0 || label != labels[items[i - 1].index]) {
      parsed.labels.push_back(label);
      ++count;
    }
    nodes[items[i].index] = static_cast<NodeId>(count - 1);
  }
  return nodes;
}

void number_integers(const Team& team, const IntegerSet& integers, ParsedGraph& parsed) {
  const std::vector<NodeId>& values = integers.values();
  parsed.entries.nodes = values.size();
  if (!values.empty() && (values.front() != 1 || values.back() != values.size())) {
    for (const NodeId value : values) parsed.labels.push_back(std::to_string(value));
  }
  for (Array<Entry>& side : parsed.entries.sides) {  // The order is kept, and so is the side.
    team.for_each(side.size(), [&](std::size_t i) {
      side[i].key = Entry::key_of(integers.rank(side[i].u()), integers.rank(side[i].v()));
    });
  }
  for (EntryLine& entry : parsed.lines) {
    entry = {integers.rank(entry.row), integers.rank(entry.column), entry.line};
  }
}

}  // namespace

std::uint32_t Dictionary::number_of(std::string_view text) {
  if (2 * size() >= slots_.size()) grow();
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>()(text));
  for (std::size_t i = hash;; ++i) {
    Slot& slot = slots_[i & (slots_.size() - 1)];
    if (slot.number_plus_one == 0) {
      text_ += text;
      ends_.push_back(text_.size());
      slot = {hash, static_cast<std::uint32_t>(size())};
    }
    if (slot.hash == hash && (*this)[slot.number_plus_one - 1] == text)
      return slot.number_plus_one - 1;
  }
}

void Dictionary::grow() {
  for (const Slot slot :
       std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(64, 2 * slots_.size())))) {
    if (slot.number_plus_one == 0) continue;
    std::size_t i = slot.hash;
    while (slots_[i & (slots_.size() - 1)].number_plus_one != 0) ++i;
    slots_[i & (slots_.size() - 1)] = slot;
  }
}

NodeId LabelTable::provisional_text(std::size_t part, std::string_view label) {
  const std::uint64_t number =
      kFirstText + std::uint64_t{parts_[part].value.number_of(label)} * parts_.size() + part;
  if (number > ~NodeId{0}) throw ParseError{0, "there are too many labels for this many threads"};
  return static_cast<NodeId>(number);
}

std::string LabelTable::text_of(NodeId provisional) const {
  if (provisional < kFirstText) return std::to_string(provisional);
  const NodeId number = provisional - kFirstText;
  return std::string(parts_[number % parts_.size()].value[number / parts_.size()]);
}

void LabelTable::finish(const ReadJob& job) const {
  const Team& team = job.input.team();
  ParsedGraph& parsed = job.parsed;
  const IntegerSet integers(team, parsed.entries);
  std::vector<std::string_view> labels;
  std::vector<std::size_t> starts;
  for (const Padded<Dictionary>& part : parts_) {
    starts.push_back(labels.size());
    for (std::size_t i = 0; i < part.value.size(); ++i) labels.push_back(part.value[i]);
  }
  if (labels.empty()) return number_integers(team, integers, parsed);

  std::deque<std::string> storage;
  if (!std::all_of(labels.begin(), labels.end(), is_utf8)) {
    refuse_mixed_encodings(labels);
    job.info.encoding = "Windows-1252";
    add_warning(job.info, Code::encoding,
                "the labels are not UTF-8, and were read as Windows-1252; " +
                    mention(OptionId::encoding) + " overrules that");
    for (std::string_view& label : labels) label = storage.emplace_back(from_windows_1252(label));
  }
  if (spell_as_integers(labels, storage)) {
    add_note(job.info, Code::labels, "labels such as 7.0 were read as the integers that they are");
  }
  const std::size_t first_integer = labels.size();
  for (const NodeId value : integers.values())
    labels.emplace_back(storage.emplace_back(std::to_string(value)));

  const std::vector<NodeId> nodes = number_labels(team, labels, parsed);
  if (parsed.entries.nodes > kMaxNodes) throw ParseError{0, "has more nodes than the limit"};
  const auto node_of = [&](NodeId number) {
    if (number < kFirstText) return nodes[first_integer + integers.rank(number)];
    number -= kFirstText;
    return nodes[starts[number % parts_.size()] + number / parts_.size()];
  };
  std::array<Array<Entry>, kSides> old = std::exchange(parsed.entries.sides, {});
  for (std::size_t side = 0; side < kSides; ++side) {
    const Array<Entry> entries = std::move(old[side]);
    const auto renumber = [&](Range range, EntryBatch& batch) {
      for (std::size_t i = range.begin; i < range.end; ++i) {
        const NodeId u = node_of(entries[i].u());
        const NodeId v = node_of(entries[i].v());
        batch.add(side == kAbove ? u : v, side == kAbove ? v : u, entries[i].weight);
      }
    };
    collect_entries(team, entries.size(), renumber, parsed.entries);
  }
  for (EntryLine& entry : parsed.lines)
    entry = {node_of(entry.row), node_of(entry.column), entry.line};
}

}  // namespace lgrass::detail
