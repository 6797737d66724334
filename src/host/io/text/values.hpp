// Counts, indices and weights from words, with the messages that every format shares. Each throws
// ParseError with no line.
#pragma once

#include "host/io/bytes/parse_error.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// Any spelling of a double, Fortran's 1D3 and NumPy's np.float64(0.5) included.
std::optional<double> to_number(std::string_view word);

double finite_from(std::string_view word, const char* what);
inline double weight_from(std::string_view word) { return finite_from(word, "weight"); }

/// NumPy and pandas write node 7 as 7.0 or 7.000e+00, sometimes in only one of the columns.
std::optional<std::string> as_integer_label(std::string_view label);

std::uint64_t count_from(std::string_view word, const char* what, std::uint64_t limit);

/// From an index that counts from 1.
NodeId node_from(std::string_view word, std::size_t nodes, const char* what);

/// Refuses a size that the entries cannot account for, before anything is allocated for it.
void check_node_count(std::size_t nodes, std::size_t entries, std::uint64_t header_line);

}  // namespace lgrass::detail
