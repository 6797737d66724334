#include "host/io/table/column_names.hpp"

#include "host/io/table/table_sample.hpp"

namespace lgrass::detail {
namespace {

// "From Node (id)" becomes "fromnode".
std::string plain(const std::string& name) {
  std::string letters;
  for (const char c : lower_case(name.substr(0, name.find_first_of("([", 1)))) {
    if (is_digit(c) || (c >= 'a' && c <= 'z') || (c & 0x80) != 0) letters += c;
  }
  return letters;
}

// "fromnodeid" becomes "from", and "node1" becomes "1".
std::string without_nouns(std::string name) {
  for (const char* noun : {"node", "vertex", "bus", "name", "index", "id"}) {
    const std::size_t at = name.find(noun);
    if (at != std::string::npos) name.erase(at, std::string_view(noun).size());
  }
  return name;
}

}  // namespace

bool is_index_column(const std::string& name) {
  return is_one_of(plain(name), {"", "unnamed0", "index"});
}

bool is_node_column(const std::string& name) {
  return !is_index_column(name) && is_one_of(without_nouns(plain(name)), {"", "label"});
}

Inverse inverse_by_name(const std::string& name) {
  const std::string lower = lower_case(name);
  for (const char* part :
       {"invers", "recipro", "1/", "conduct", "admit", "siemens", "^-1", "wavelength"}) {
    if (contains(lower, part)) return Inverse::no;
  }
  for (const char* part : {"resistance", "impedance", "reactance", "ohm", "\xce\xa9",
                           "\xe2\x84\xa6", "length", "distance"}) {
    if (contains(lower, part)) return Inverse::surely;
  }
  return is_one_of(plain(name), {"r", "res", "len", "dist", "cost", "km", "m", "miles", "meters",
                                 "metres", "delay", "latency", "duration", "traveltime"})
             ? Inverse::perhaps
             : Inverse::no;
}

bool is_unit_placeholder(const std::string& field) {
  const bool is_bracketed =
      (starts_with(field, "[") && ends_with(field, "]")) ||
      (starts_with(field, "(") && ends_with(field, ")") && !contains(field, ","));
  return is_bracketed || is_missing_value(field) || is_node_column(field) ||
         is_one_of(plain(field), {"", "unit", "units", "text", "string", "str", "int"});
}

bool is_interaction_type(std::string_view word) {
  return is_one_of(word, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"});
}

HeaderRoles roles_of(const std::vector<std::string>& header) {
  HeaderRoles roles;
  std::vector<std::size_t> called_weight;
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string name = plain(header[column]);
    const std::string end = without_nouns(name);
    const bool has_noun = end != name;
    if (is_one_of(end, {"source", "src", "from", "start", "origin", "u", "i", "row", "f", "v1"}) ||
        (has_noun && is_one_of(end, {"1", "a"}))) {
      roles.sources.push_back(column);
    } else if (is_one_of(end, {"target", "tgt", "dst", "dest", "destination", "to", "end", "v", "j",
                               "col", "column", "v2"}) ||
               (has_noun && is_one_of(end, {"2", "b", "t"}))) {
      roles.targets.push_back(column);
    } else if (is_one_of(name, {"weight", "weights", "edgeweight"})) {
      called_weight.push_back(column);
    } else if (is_one_of(name, {"w", "wt", "value", "val", "conductance", "admittance", "strength",
                                "capacity", "similarity", "count"})) {
      roles.weights.push_back(column);
    } else if (!is_index_column(header[column]) &&
               !is_one_of(name, {"id", "edgeid", "key", "label", "type", "kind", "time",
                                 "timestamp", "date", "year"})) {
      roles.unknown.push_back(column);
    }
  }
  if (!called_weight.empty()) roles.weights = called_weight;
  // Beside "source" and "target", a "start" and an "end" are times.
  const auto narrow = [&](std::vector<std::size_t>& columns, std::string_view best) {
    const auto found = std::find_if(columns.begin(), columns.end(), [&](std::size_t column) {
      return plain(header[column]) == best;
    });
    if (found != columns.end()) columns = {*found};
  };
  narrow(roles.sources, "source");
  narrow(roles.targets, "target");
  return roles;
}

std::optional<std::size_t> find_column(const std::vector<std::string>& header,
                                       const std::string& name) {
  auto found = std::find(header.begin(), header.end(), name);
  if (found == header.end()) {
    found = std::find_if(header.begin(), header.end(), [&](const std::string& other) {
      return lower_case(other) == lower_case(name);
    });
  }
  if (found == header.end()) return std::nullopt;
  return static_cast<std::size_t>(found - header.begin());
}

bool is_header_by_names(const std::vector<std::string>& row,
                        const std::vector<std::string>& given) {
  if (given.size() >= 2 && !is_digits(given[0]) && !is_digits(given[1])) {
    return row.size() >= 2 && find_column(row, given[0]) && find_column(row, given[1]);
  }
  const HeaderRoles roles = roles_of(row);
  return !roles.sources.empty() && !roles.targets.empty() &&
         std::none_of(row.begin(), row.end(), is_numeric);
}

}  // namespace lgrass::detail
