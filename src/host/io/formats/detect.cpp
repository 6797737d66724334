#include "host/io/formats/detect.hpp"

#include "host/io/formats/matrix_header.hpp"
#include "host/io/formats/metis_header.hpp"
#include "host/io/table/own_lists.hpp"
#include "host/io/text/foreign_formats.hpp"

namespace lgrass::detail {
namespace {

using Words = std::vector<std::string_view>;

// The head's lines from the first with content on, without % comments.
struct Body {
  std::string_view first_line;
  std::vector<Words> rows;
  bool has_banner = false;
  bool is_whole_file;

  explicit Body(const Head& head) : is_whole_file(head.is_whole_file) {
    for (LineCursor lines(head.text); !lines.at_end();) {
      const std::string_view line = trim(lines.next());
      if (rows.empty()) has_banner |= looks_like_banner(line);
      if (starts_with(line, "%") || (rows.empty() && line.empty())) continue;
      if (rows.empty()) first_line = line;
      rows.push_back(words_of(line));
    }
  }

  Span<const Words> after_first() const { return Span<const Words>(rows).subspan(1); }
};

bool is_dimacs(const Body& body) {
  for (const Words& row : body.rows) {
    if (row.empty() || row[0][0] == 'c' || row[0][0] == 'C') continue;
    return row.size() == 4 && is_one_of(row[0], {"p", "P"}) && !is_digits(row[1]) &&
           is_digits(row[2]) && is_digits(row[3]);
  }
  return false;
}

// Element lines such as "R1 a b 0.5", with a comment or a dot command that no edge list has.
bool is_netlist(const Body& body) {
  bool has_resistor = false;
  std::size_t elements = 0;
  std::size_t others = 0;
  for (const Words& row : body.after_first()) {
    if (row.empty() || contains("*.+", row[0].substr(0, 1))) continue;
    const bool is_element = row.size() >= 4 && contains("rRvViIcClL", row[0].substr(0, 1));
    has_resistor |= is_element && (row[0][0] == 'r' || row[0][0] == 'R') &&
                    (is_digit(row[3][0]) || row[3][0] == '.');
    ++(is_element ? elements : others);
  }
  return has_resistor && elements > others && !contains(body.first_line, ",") &&
         std::none_of(body.rows.begin() + 1, body.rows.end(), [](const Words& row) {
           return !row.empty() && row[0][0] != '*' &&
                  row[0].find_first_of(",;") != std::string_view::npos;
         });
}

// "N N L", then indices from 1 to N. As an edge list it would open with a loop.
bool is_contest(const Body& body) {
  const Words& size = body.rows[0];
  if (size.size() != 3 || size[0] != size[1] || !std::all_of(size.begin(), size.end(), is_digits)) {
    return false;
  }
  const std::uint64_t nodes = *to_count(size[0]);
  std::size_t entries = 0;
  bool in_range = true;
  for (const Words& row : body.after_first()) {
    if (row.empty()) continue;
    ++entries;
    for (std::size_t i = 0; i < std::min<std::size_t>(row.size(), 2); ++i) {
      in_range &= to_count(row[i]).value_or(0) - 1 < nodes;
    }
  }
  // A right count with a wrong index is a damaged matrix, not a chance.
  const std::uint64_t declared = *to_count(size[2]);
  return in_range || (body.is_whole_file ? declared == entries && entries > 1 : declared > entries);
}

enum class MetisFit { none, damaged, exact };

MetisFit metis_fit(const Body& body, const MetisHeader& header) {
  Span<const Words> rows = body.after_first();
  while (rows.size() > header.nodes && rows[rows.size() - 1].empty())
    rows = rows.first(rows.size() - 1);
  if (rows.size() > header.nodes) return MetisFit::none;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> arcs;
  for (std::size_t node = 1; node <= rows.size(); ++node) {
    const Words& row = rows[node - 1];
    for (std::size_t i = header.node_values; i < row.size(); i += header.has_edge_weights ? 2 : 1) {
      const std::uint64_t neighbour = to_count(row[i]).value_or(0);
      if (neighbour - 1 >= header.nodes) return MetisFit::none;
      arcs.emplace_back(node, neighbour);
    }
  }
  std::sort(arcs.begin(), arcs.end());
  const auto has_reverse = [&](std::pair<std::uint64_t, std::uint64_t> arc) {
    return arc.first != arc.second &&
           (arc.second > rows.size() ||
            std::binary_search(arcs.begin(), arcs.end(), std::pair(arc.second, arc.first)));
  };
  const bool totals_fit = body.is_whole_file
                              ? rows.size() + 1 >= header.nodes && arcs.size() == 2 * header.edges
                              : arcs.size() <= 2 * header.edges;
  return totals_fit && std::all_of(arcs.begin(), arcs.end(), has_reverse) ? MetisFit::exact
                                                                          : MetisFit::damaged;
}

MetisFit metis_fit(const Body& body) {
  try {
    return metis_fit(body, MetisHeader(body.first_line));
  } catch (const ParseError&) {
    return MetisFit::none;
  }
}

bool has_even_rows(const Body& body) {
  return std::all_of(body.rows.begin(), body.rows.end(), [&](const Words& row) {
    return row.empty() || row.size() == body.rows[0].size();
  });
}

bool has_no_edge_rows(const Body& body) {
  const auto odd = std::count_if(body.rows.begin() + 1, body.rows.end(), [](const Words& row) {
    return row.size() == 1 || row.size() > 3;
  });
  return !has_even_rows(body) && 2 * static_cast<std::size_t>(odd) >= body.rows.size();
}

}  // namespace

Format detect_format(const Head& head, Format named) {
  if (opens_with_edges_only_mark(head.text) || opens_with_csv_header(head.text))
    return Format::edges;
  const Body body(head);
  const bool named_list = named == Format::edges || named == Format::csv || named == Format::pairs;
  // Network Repository's edge lists keep the banner, and comment out the size line.
  if (body.has_banner && !(named_list && !body.rows.empty() && !is_contest(body)))
    return Format::mtx;
  if (body.rows.empty()) return named == Format::automatic || named_list ? Format::edges : named;
  if (is_dimacs(body)) return Format::dimacs;
  if (named == Format::spice || (!named_list && is_netlist(body))) return Format::spice;

  refuse_foreign_text(head.text);

  const bool opens_with_counts = body.rows[0].size() > 1 && to_number(body.rows[0][0]).has_value();
  if (named == Format::mtx && (opens_with_counts || body.rows.size() == 1)) return Format::mtx;
  if (named == Format::metis && opens_with_counts) return Format::metis;
  const MetisFit metis = metis_fit(body);
  if (metis == MetisFit::exact && !has_even_rows(body)) return Format::metis;
  if (named_list) return Format::edges;
  if (metis == MetisFit::exact && body.rows.size() > 1) {
    throw ParseError{0,
                     "could be a METIS graph or an edge list; choose --from metis or --from edges"};
  }
  if (metis == MetisFit::damaged && has_no_edge_rows(body)) return Format::metis;
  return is_contest(body) ? Format::mtx : Format::edges;
}

}  // namespace lgrass::detail
