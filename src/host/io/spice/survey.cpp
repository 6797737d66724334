#include "host/io/spice/survey.hpp"

#include "host/io/spice/likeness.hpp"
#include "host/io/spice/tokens.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/random.hpp"

namespace lgrass::detail::spice {
namespace {

std::string_view name_of(const Statement& statement) {
  std::string_view text = statement.text;
  return next_word(text);
}

bool is_same_name(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

std::uint64_t hash_of_name(const Statement& statement) {
  std::uint64_t hash = 0;
  for (const char c : name_of(statement))
    hash = hash * 0x100000001b3 + static_cast<unsigned char>(lower(c));
  return Random::mix(hash);
}

void report_shared_names(const Subcircuit& subcircuit, Netlist& netlist) {
  const std::vector<Statement>& body = subcircuit.body;
  // Open addressing. A slot has its statement's place plus one, under the top of the hash.
  constexpr int kPlaceBits = 40;
  std::vector<std::uint64_t> slots(2 * body.size() + 1);
  // In a pass of their own, so that the cache misses in the table overlap.
  std::vector<std::uint64_t> hashes(body.size());
  std::transform(body.begin(), body.end(), hashes.begin(), hash_of_name);
  for (std::size_t place = 0; place < body.size(); ++place) {
    __builtin_prefetch(&slots[hashes[std::min(place + 16, body.size() - 1)] % slots.size()]);
    const std::uint64_t hash = hashes[place];
    const auto is_taken_by_it = [&](std::uint64_t slot) {
      return (slot ^ hash) >> kPlaceBits == 0 &&
             is_same_name(name_of(body[slot % (std::uint64_t{1} << kPlaceBits) - 1]),
                          name_of(body[place]));
    };
    std::size_t at = hash % slots.size();
    while (slots[at] != 0 && !is_taken_by_it(slots[at])) at = at + 1 == slots.size() ? 0 : at + 1;
    if (slots[at] == 0) {
      slots[at] = (hash >> kPlaceBits << kPlaceBits) + place + 1;
    } else if (const std::string_view name = name_of(body[place]); lower(name[0]) == 'x') {
      throw netlist.error_at(
          body[place].line,
          in_quotes(name) +
              " is the name of an earlier instance, whose inner nodes it would share");
    } else {
      warn_at(netlist, body[place].line,
              in_quotes(name) + " is the name of an earlier element too; both are in the circuit");
    }
  }
}

// In doubles, which do not wrap round.
struct Size {
  double statements = 0;
  double bytes = 0;
  /// How often the instance's own name is written in front of another.
  double names = 0;
  std::size_t depth = 0;
};

class Measurer {
 public:
  Measurer(std::uint64_t most_bytes, Netlist& netlist)
      : most_bytes_(std::min(most_bytes, kMaxExpandedBytes)), netlist_(netlist) {}

  // Of all the instances in it.
  Size instances_in(const Subcircuit& subcircuit, std::size_t depth) {
    report_shared_names(subcircuit, netlist_);
    Size total;
    for (const Statement& statement : subcircuit.body) {
      if (lower(statement.text[0]) != 'x') continue;
      at_statement(netlist_, statement, [&] {
        const Instance instance(statement.text, subcircuit);
        const Size one = size_of(*instance.subcircuit, depth + 1);
        total.statements += one.statements + 1;
        total.bytes += one.bytes + one.names * static_cast<double>(instance.name.size() + 1);
        total.names += one.names;
        total.depth = std::max(total.depth, one.depth + 1);
        require_within_limits(total, depth);
      });
    }
    return total;
  }

 private:
  static void require_depth(std::size_t depth) {
    if (depth > kMaxNetlistDepth)
      throw ParseError{0, "is past the limit of " + std::to_string(kMaxNetlistDepth) +
                              " instances inside each other"};
  }

  void require_within_limits(const Size& size, std::size_t depth) const {
    require_depth(depth + size.depth);
    if (size.statements > kMaxExpandedElements)
      throw ParseError{
          0, "expands past the limit of " + std::to_string(kMaxExpandedElements) + " elements"};
    if (size.bytes > static_cast<double>(most_bytes_))
      throw ParseError{0, "expands past the limit of " + std::to_string(most_bytes_) + " bytes"};
  }

  Size size_of(const Subcircuit& subcircuit, std::size_t depth) {
    const auto [known, is_new] = sizes_.emplace(&subcircuit, std::nullopt);
    if (!is_new && !known->second) throw ParseError{0, "puts a subcircuit inside itself"};
    if (!is_new) return *known->second;
    require_depth(depth);
    Size size = instances_in(subcircuit, depth);
    size.statements += static_cast<double>(subcircuit.body.size());
    size.names += 1;
    for (const Statement& statement : subcircuit.statements)
      size.bytes += static_cast<double>(statement.text.size());
    for (const Statement& statement : subcircuit.body)
      size.names += lower(statement.text[0]) == 'x'
                        ? static_cast<double>(words_of(statement.text).size())
                        : 3;
    return known->second.emplace(size);
  }

  std::uint64_t most_bytes_;
  Netlist& netlist_;
  /// Absent while it is being measured.
  std::map<const Subcircuit*, std::optional<Size>> sizes_;
};

bool is_used_as_node(std::string_view node, const Subcircuit& top) {
  if (is_listed(node, "0 gnd")) return true;
  return std::any_of(top.body.begin(), top.body.end(), [&](const Statement& statement) {
    std::string_view text = statement.text;
    const bool is_instance = lower(next_word(text)[0]) == 'x';
    for (std::size_t i = 0; !text.empty() && (i < 2 || is_instance); ++i) {
      if (is_same_name(take_node(text), node)) return true;
    }
    return false;
  });
}

}  // namespace

void survey(const Deck& deck, std::uint64_t most_bytes, Netlist& netlist) {
  const Size size = Measurer(most_bytes, netlist).instances_in(deck.subcircuits[0], 0);
  require_memory(static_cast<std::size_t>(100 * size.statements + size.bytes),
                 "expanding the subcircuits");
}

bool is_element_after_all(const Statement& title, const Deck& deck, Netlist& netlist) {
  const Subcircuit& top = deck.subcircuits[0];
  std::string_view text = title.text;
  const std::string_view name = next_word(text);
  const std::string_view from = take_node(text);
  const std::string_view to = take_node(text);
  if (to.empty()) return false;
  const int known_nodes = int{is_used_as_node(from, top)} + int{is_used_as_node(to, top)};
  const bool is_numbered = name.find_first_of("0123456789_") != std::string_view::npos;
  Likeness likeness;
  likeness.add(title.text);
  bool is_shaped = likeness.has_element();
  if (lower(name[0]) == 'x') {
    text = title.text;
    const std::vector<std::string_view> names = take_names(text);
    is_shaped = !names.empty() && top.find_subcircuit(names.back()) != nullptr;
  }
  const bool is_element = is_shaped ? known_nodes == 2 ||
                                          (is_numbered && (known_nodes == 1 || top.body.empty())) ||
                                          lower(name[0]) == 'x'
                                    : known_nodes == 2 && is_numbered;
  if (is_element) {
    warn_at(netlist, 1, "it was read as an element, though SPICE would take it for the title");
  } else if (is_shaped || known_nodes == 2) {
    warn_at(netlist, 1, "it looks like an element, and was taken for the title, as in SPICE");
  }
  return is_element;
}

}  // namespace lgrass::detail::spice
