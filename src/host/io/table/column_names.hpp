// The usual names of an edge list's columns. Case, spaces and punctuation do not matter.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace lgrass::detail {

/// Columns by what their names say. Indexes, times and the like are in no list.
struct HeaderRoles {
  std::vector<std::size_t> sources;
  std::vector<std::size_t> targets;
  /// Only the column called "weight", if there is one.
  std::vector<std::size_t> weights;
  std::vector<std::size_t> unknown;
};

/// As pandas names the column that counts its rows.
bool is_index_column(const std::string& name);

/// Such as "node" or "Bus ID".
bool is_node_column(const std::string& name);

/// How surely a weight's name or unit says that a large value is a weak edge.
enum class Inverse { no, perhaps, surely };
Inverse inverse_by_name(const std::string& name);

/// As under the name of a column that has no unit: empty, a dash, "[-]", "id".
bool is_unit_placeholder(const std::string& field);

/// One of Cytoscape's usual ones, such as "pp".
bool is_interaction_type(std::string_view word);

HeaderRoles roles_of(const std::vector<std::string>& header);

std::optional<std::size_t> find_column(const std::vector<std::string>& header,
                                       const std::string& name);

/// Does the row name both ends, in the usual words or in those that the user gave?
bool is_header_by_names(const std::vector<std::string>& row, const std::vector<std::string>& given);

}  // namespace lgrass::detail
