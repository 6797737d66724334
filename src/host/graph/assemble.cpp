#include "host/graph/assemble.hpp"

#include <atomic>
#include <chrono>
#include <cmath>

#include "host/graph/graph_data.hpp"
#include "host/graph/number_text.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

constexpr double kEqualWeights = 1e-9;

// What one pass over a side finds.
struct Survey {
  bool sorted = true;
  bool repeats = false;
  std::size_t zeros = 0;
  std::size_t negatives = 0;
};

Survey survey(const Team& team, const Array<Entry>& side) {
  const auto parts = team.map_ranges(side.size(), [&](Range range) {
    Survey found;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      found.sorted &= i == 0 || side[i - 1].key <= side[i].key;
      found.repeats |= i > 0 && side[i - 1].key == side[i].key;
      found.zeros += side[i].weight == 0 ? 1 : 0;
      found.negatives += side[i].weight < 0 ? 1 : 0;
    }
    return found;
  });
  Survey all;
  for (const Survey& part : parts) {
    all = {all.sorted && part.sorted, all.repeats || part.repeats, all.zeros + part.zeros,
           all.negatives + part.negatives};
  }
  return all;
}

// Adding in ascending order makes the sum independent of the order of the lines.
std::size_t merge_repeats(Array<Entry>& side, bool weighted) {
  Entry* out = side.begin();
  for (Entry* first = side.begin(); first != side.end();) {
    Entry* last = std::find_if(first, side.end(), [&](Entry e) { return e.key != first->key; });
    std::sort(first, last, [](Entry a, Entry b) { return a.weight < b.weight; });
    const double sum =
        std::accumulate(first, last, 0.0, [](double total, Entry e) { return total + e.weight; });
    if (!std::isfinite(sum)) {
      throw EdgeError(first->u(), first->v(), "is repeated, and the sum of its weights overflows");
    }
    *out++ = {first->key, weighted ? sum : 1};
    first = last;
  }
  const auto merged = static_cast<std::size_t>(side.end() - out);
  side.resize(side.size() - merged);
  return merged;
}

template <class Predicate>
void remove_where(Array<Entry>& side, const Predicate& unwanted) {
  side.resize(
      static_cast<std::size_t>(std::remove_if(side.begin(), side.end(), unwanted) - side.begin()));
}

// A sum of hashes, which no order of the entries changes.
std::uint64_t fingerprint(const Team& team, const Array<Entry>& side, std::uint64_t salt) {
  const auto sums = team.map_ranges(side.size(), [&](Range range) {
    std::uint64_t sum = 0;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      sum += Random::mix(Random::mix(side[i].key + salt) ^ descending_key(side[i].weight));
    }
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
}

// Most inputs with both directions repeat the same bits, and then one side need not be sorted only
// to be compared. The salt keeps a file from being made to collide; chance does so once in 2^64.
bool drop_exact_mirror(const Team& team, Entries& entries) {
  Array<Entry>& above = entries.sides[kAbove];
  Array<Entry>& below = entries.sides[kBelow];
  if (above.size() != below.size()) return false;
  const std::uint64_t salt = Random::mix(
      static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count()));
  if (fingerprint(team, above, salt) != fingerprint(team, below, salt)) return false;
  const auto by_key = [](Entry a, Entry b) { return a.key < b.key; };
  const std::size_t glance = std::min<std::size_t>(above.size(), 4096);
  if (!std::is_sorted(above.begin(), above.begin() + glance, by_key)) std::swap(above, below);
  below = {};
  return true;
}

void count_mirror(GraphSummary& summary, std::size_t edges) {
  summary.two_way_edges = edges;
  for (std::size_t* count : {&summary.repeats, &summary.zero_weights, &summary.negatives_flipped,
                             &summary.negatives_dropped}) {
    *count *= 2;
  }
}

std::size_t count_negatives(const Team& team, const Entries& entries) {
  return survey(team, entries.sides[kAbove]).negatives +
         survey(team, entries.sides[kBelow]).negatives;
}

// Leaves each side sorted, with no key twice and no zero. Returns how many weights are negative.
std::size_t tidy_sides(const Team& team, Entries& entries) {
  Array<Entry> spare;
  std::size_t negatives = 0;
  for (const Side which : {kAbove, kBelow, kDiagonal}) {
    Array<Entry>& side = entries.sides[which];
    Survey found = survey(team, side);
    if (!found.sorted) {
      require_memory(side.size() * sizeof(Entry), "sorting the input's entries");
      if (spare.size() < side.size()) spare = Array<Entry>(side.size());
      digit_sort(team, Span<Entry>(side), spare.data());
      found = survey(team, side);
    }
    std::size_t repeats = 0;
    if (found.repeats) {
      repeats = merge_repeats(side, entries.weighted);
      found = survey(team, side);
    }
    if (which == kDiagonal) break;
    if (found.zeros > 0) remove_where(side, [](Entry entry) { return entry.weight == 0; });
    entries.summary.repeats += repeats;
    entries.summary.zero_weights += found.zeros;
    negatives += found.negatives;
  }
  return negatives;
}

bool has_positive_diagonal(const Entries& entries) {
  std::vector<bool> positive(entries.nodes);
  for (const Entry& entry : entries.sides[kDiagonal]) positive[entry.u()] = entry.weight > 0;
  const auto under_it = [&](Entry entry) { return positive[entry.u()] && positive[entry.v()]; };
  return std::all_of(entries.sides[kAbove].begin(), entries.sides[kAbove].end(), under_it) &&
         std::all_of(entries.sides[kBelow].begin(), entries.sides[kBelow].end(), under_it);
}

InputKind kind_of(const Entries& entries, std::size_t negatives) {
  if (!entries.is_matrix) return InputKind::edges;
  if (negatives == 0) return InputKind::adjacency_matrix;
  if (negatives == entries.sides[kAbove].size() + entries.sides[kBelow].size()) {
    return InputKind::laplacian;
  }
  return has_positive_diagonal(entries) ? InputKind::mixed_sign_matrix
                                        : InputKind::adjacency_matrix;
}

void settle_negatives(const Team& team, Entries& entries, std::size_t negatives, Negative rule) {
  const auto is_negative = [](Entry entry) { return entry.weight < 0; };
  const InputKind kind = entries.summary.kind;
  const bool magnitudes =
      rule == Negative::abs || kind == InputKind::laplacian || kind == InputKind::mixed_sign_matrix;
  for (const Side which : {kAbove, kBelow}) {
    Array<Entry>& side = entries.sides[which];
    if (rule == Negative::drop) {
      remove_where(side, is_negative);
      entries.summary.negatives_dropped = negatives;
    } else if (magnitudes) {
      team.for_each(side.size(), [&](std::size_t i) { side[i].weight = std::abs(side[i].weight); });
      entries.summary.negatives_flipped = negatives;
    } else if (const Entry* bad = std::find_if(side.begin(), side.end(), is_negative);
               bad != side.end()) {
      throw EdgeError(bad->u(), bad->v(),
                      "has the negative weight " + number_text(bad->weight) +
                          "; choose --negative abs or --negative drop");
    }
  }
}

bool nearly_equal(double a, double b) { return std::abs(a - b) <= kEqualWeights * std::max(a, b); }

double combine(Entry above, Entry below, Symmetrize rule) {
  const double sum = above.weight + below.weight;
  switch (rule) {
    case Symmetrize::max: return std::max(above.weight, below.weight);
    case Symmetrize::mean:
      return std::isfinite(sum) ? sum / 2 : above.weight / 2 + below.weight / 2;
    case Symmetrize::sum:
      if (std::isfinite(sum)) return sum;
      throw EdgeError(above.u(), above.v(), "has two weights whose sum overflows");
    case Symmetrize::refuse: break;
  }
  if (nearly_equal(above.weight, below.weight)) return above.weight;
  throw EdgeError(above.u(), above.v(),
                  "has weight " + number_text(above.weight) + " one way and " +
                      number_text(below.weight) + " the other; choose --symmetrize sum|mean|max");
}

// The entries of both sides in one range of keys.
struct Stretch {
  const Entry* above;
  const Entry* above_end;
  const Entry* below;
  const Entry* below_end;

  template <class One, class Both>
  void walk(const One& one, const Both& both) const {
    const Entry* a = above;
    const Entry* b = below;
    while (a != above_end && b != below_end) {
      if (a->key == b->key) {
        both(*a++, *b++);
      } else {
        one(a->key < b->key ? *a++ : *b++);
      }
    }
    std::for_each(a, above_end, one);
    std::for_each(b, below_end, one);
  }
};

void require_both_directions(const Entries& entries) {
  const Array<Entry>& above = entries.sides[kAbove];
  const Array<Entry>& below = entries.sides[kBelow];
  const auto [a, b] = std::mismatch(above.begin(), above.end(), below.begin(), below.end(),
                                    [](Entry x, Entry y) { return x.key == y.key; });
  if (a == above.end() && b == below.end()) return;
  const char* problem = "has no reverse: the second node does not list the first";
  if (b == below.end() || (a != above.end() && a->key < b->key))
    throw EdgeError(a->u(), a->v(), problem);
  throw EdgeError(b->v(), b->u(), problem);
}

std::vector<std::uint64_t> positive_keys(const Entries& entries) {
  std::vector<std::uint64_t> keys;
  for (const Side which : {kAbove, kBelow}) {
    const auto middle = static_cast<std::ptrdiff_t>(keys.size());
    for (const Entry& entry : entries.sides[which]) {
      if (entry.weight > 0) keys.push_back(entry.key);
    }
    std::inplace_merge(keys.begin(), keys.begin() + middle, keys.end());
  }
  return keys;
}

// What a solver needs of the matrix beside its graph.
void keep_matrix(const Team& team, const Entries& entries,
                 const std::vector<std::uint64_t>& positive, GraphData& graph) {
  graph.diagonal_excess = Array<double>(graph.nodes);
  team.fill(graph.diagonal_excess.data(), graph.nodes, 0.0);
  for (const Entry& entry : entries.sides[kDiagonal])
    graph.diagonal_excess[entry.u()] = entry.weight;
  auto next = positive.begin();
  for (EdgeId edge = 0; next != positive.end() && edge < graph.edges(); ++edge) {
    const std::uint64_t key = Entry::key_of(graph.ends[edge].u, graph.ends[edge].v);
    if (*next == key) graph.positive_entries.push_back(edge);
    while (next != positive.end() && *next == key) ++next;
  }
}

void join_sides(const Team& team, const Entries& entries, Symmetrize rule, GraphData& graph) {
  const Array<Entry>& above = entries.sides[kAbove];
  const Array<Entry>& below = entries.sides[kBelow];
  const Array<Entry>& longer = above.size() > below.size() ? above : below;
  const auto stretch = [&](Range range) {
    const auto cut = [&](const Array<Entry>& side, std::size_t index) {
      if (index == 0) return side.begin();
      if (index == longer.size()) return side.end();
      return std::partition_point(side.begin(), side.end(),
                                  [&](Entry entry) { return entry.key < longer[index].key; });
    };
    return Stretch{cut(above, range.begin), cut(above, range.end), cut(below, range.begin),
                   cut(below, range.end)};
  };

  require_memory(longer.size() * sizeof(Entry), "the graph");
  // The pages past the real count are never touched.
  graph.ends = Array<Ends>(above.size() + below.size());
  graph.weights = Array<double>(graph.ends.size());
  std::atomic<std::size_t> unequal{0};
  const auto count = [&](Range range) {
    if (above.empty() || below.empty()) return range.size();
    std::size_t edges = 0;
    stretch(range).walk([&](Entry) { ++edges; }, [&](Entry, Entry) { ++edges; });
    return edges;
  };
  const std::size_t edges = team.scan_ranges(longer.size(), count, [&](Range range, std::size_t e) {
    std::size_t differing = 0;
    const auto put = [&](Entry entry) {
      graph.ends[e] = {entry.u(), entry.v()};
      graph.weights[e++] = entry.weight;
    };
    stretch(range).walk(put, [&](Entry a, Entry b) {
      differing += nearly_equal(a.weight, b.weight) ? 0 : 1;
      put({a.key, entries.weighted ? combine(a, b, rule) : 1});
    });
    unequal += differing;
  });
  if (edges > kMaxEdges) {
    throw ResourceError("the graph has more than " + std::to_string(kMaxEdges) + " edges");
  }
  graph.ends.resize(edges);
  graph.weights.resize(edges);
  graph.summary.two_way_edges = above.size() + below.size() - edges;
  graph.summary.unequal_edges = unequal;
}

}  // namespace

Graph assemble(Entries entries, const GraphOptions& options) {
  // The size that sparsify() will choose, so that OpenMP keeps its threads.
  const Team team = Team::for_work(
      options.threads, std::max(entries.sides[kAbove].size(), entries.sides[kBelow].size()));
  entries.summary.weighted = entries.weighted;
  entries.summary.entries = entries.size();
  entries.summary.loops = entries.sides[kDiagonal].size();
  const bool mirrored = options.symmetrize != Symmetrize::sum && drop_exact_mirror(team, entries);
  // A matrix's repeats are terms of one value. A list's are edges, and a sum must not hide a sign.
  if (!entries.is_matrix) {
    const std::size_t negatives = count_negatives(team, entries);
    if (negatives > 0) settle_negatives(team, entries, negatives, options.negative);
  }
  const std::size_t negatives = tidy_sides(team, entries);
  const InputKind kind = entries.summary.kind = kind_of(entries, negatives);
  const Array<Entry>& diagonal = entries.sides[kDiagonal];
  const bool is_system =
      entries.is_matrix && entries.weighted &&
      std::any_of(diagonal.begin(), diagonal.end(), [](Entry entry) { return entry.weight != 0; });
  const std::vector<std::uint64_t> positive = is_system && kind != InputKind::laplacian
                                                  ? positive_keys(entries)
                                                  : std::vector<std::uint64_t>();
  if (negatives > 0) settle_negatives(team, entries, negatives, options.negative);
  if (entries.needs_both_directions && !mirrored && options.symmetrize == Symmetrize::refuse) {
    require_both_directions(entries);
  }

  GraphData graph;
  graph.nodes = entries.nodes;
  graph.summary = entries.summary;
  join_sides(team, entries, options.symmetrize, graph);
  if (mirrored) count_mirror(graph.summary, graph.edges());
  if (is_system) keep_matrix(team, entries, positive, graph);
  entries = {};
  return finish_graph(team, std::move(graph));
}

}  // namespace lgrass::detail
