// The tables of the enumerations that select no code. The others are beside the code they select.
#include "lgrass/choices.hpp"

namespace lgrass {
namespace {

// The names are in the order of the enumerators.
template <class Enum>
Choices<Enum> in_order(std::initializer_list<const char*> names) {
  Choices<Enum> all;
  for (const char* name : names) all.push_back({static_cast<Enum>(all.size()), name});
  return all;
}

}  // namespace

Choices<Backend> choices(Backend) { return in_order<Backend>({"cpu", "cuda", "auto"}); }
const char* to_string(Backend backend) { return name_of(backend); }

Choices<Symmetrize> choices(Symmetrize) {
  return in_order<Symmetrize>({"refuse", "sum", "mean", "max"});
}

Choices<Negative> choices(Negative) { return in_order<Negative>({"auto", "abs", "drop"}); }

Choices<Reading> choices(Reading) { return in_order<Reading>({"auto", "matrix", "graph"}); }

Choices<Family> choices(Family) {
  return in_order<Family>(
      {"random", "powerlaw", "band", "grid", "cube", "grounded", "kernel", "nested", "bipartite"});
}

Choices<Weights> choices(Weights) { return in_order<Weights>({"uniform", "unit", "wide"}); }

Choices<Severity> choices(Severity) {
  return in_order<Severity>({"note", "warning", "doubt", "error"});
}

Choices<MessageCode> choices(MessageCode) {
  return in_order<MessageCode>(
      {"failed",          "bad_input",      "bad_option",        "too_large",       "cannot_write",
       "unavailable",     "interrupted",    "device_failed",     "cannot_open",     "file_format",
       "archive_member",  "encoding",       "columns",           "header",          "comments",
       "decimal_mark",    "labels",         "contents",          "left_out",        "netlist_line",
       "weights",         "missing_weight", "negative_weight",   "inverse_weights", "repeats",
       "two_directions",  "matrix_reading", "lossy_output",      "budget",          "ran_on_cpu",
       "weak_sparsifier", "substituted",    "condition_unknown", "not_symmetric",   "not_dominant",
       "indefinite",      "singular",       "no_solution",       "rounding",        "not_converged",
       "inaccurate",      "other"});
}

Choices<OptionId> choices(OptionId) {
  return in_order<OptionId>(
      {"format",         "format",         "columns",   "header",    "comments",   "delimiter",
       "decimal",        "encoding",       "member",    "weight",    "symmetrize", "negative",
       "missing_weight", "invert_weights", "reading",   "mirror",    "threads",    "rule",
       "extra_edges",    "keep",           "condition", "algorithm", "backend",    "device",
       "method",         "tolerance",      "epsilon",   "nodes",     "edges",      "weights",
       "memory",         "dimensions",     "clusters"});
}

Choices<char> delimiters() {
  return {{' ', "space"}, {'\t', "tab"}, {',', "comma"}, {';', "semicolon"}, {'|', "bar"}};
}

Choices<char> decimal_marks() { return {{'.', "point"}, {',', "comma"}}; }

}  // namespace lgrass
