#include "host/io/table/table_layout.hpp"

#include "host/io/table/column_names.hpp"
#include "host/io/table/decimal_mark.hpp"
#include "host/io/table/own_lists.hpp"
#include "host/io/table/table_lookalikes.hpp"
#include "host/io/table/table_top.hpp"

namespace lgrass::detail {
namespace {

void choose_by_header(const std::vector<std::string>& header, Rows body, std::uint64_t line,
                      TableLayout& layout) {
  refuse_labelled_matrix(header, body, line);
  const HeaderRoles roles = roles_of(header);
  std::vector<std::size_t> free = roles.unknown;
  if (roles.sources.size() == 1 && roles.targets.size() == 1) {
    layout.source = roles.sources[0];
    layout.target = roles.targets[0];
  } else {
    free.insert(free.end(), roles.sources.begin(), roles.sources.end());
    free.insert(free.end(), roles.targets.begin(), roles.targets.end());
    std::sort(free.begin(), free.end());
    if (free.size() < 2 || free.size() + roles.weights.size() > 3) {
      throw ParseError{line,
                       "cannot tell which columns are the two ends and the weight; name them "
                       "with --columns SOURCE,TARGET[,WEIGHT]"};
    }
    layout.source = free[0];
    layout.target = free[1];
    free.erase(free.begin(), free.begin() + 2);
  }
  std::vector<std::size_t> weights = roles.weights;
  if (weights.empty()) {
    std::copy_if(free.begin(), free.end(), std::back_inserter(weights),
                 [&](std::size_t column) { return is_number_column(body, column); });
  }
  if (weights.size() > 1) {
    throw ParseError{
        line, "both " + in_quotes(header[weights[0]]) + " and " + in_quotes(header[weights[1]]) +
                  " could be the weight; choose with --columns SOURCE,TARGET[,WEIGHT]"};
  }
  if (!weights.empty()) layout.weight = weights[0];
}

void choose_by_position(const TableSample& sample, Rows body, const ReadOptions& options,
                        TableLayout& layout) {
  const std::string first_comment = sample.comments.empty() ? "" : sample.comments[0];
  if (starts_with(first_comment, "bip ") && options.format == Format::automatic) {
    throw ParseError{1,
                     "this KONECT network is bipartite, so its two columns number different "
                     "nodes; pass --from edges to read them as one set"};
  }
  layout.weight = 2;
  if (starts_with(first_comment, "sym ") || starts_with(first_comment, "asym ") ||
      starts_with(first_comment, "bip ")) {
    layout.most_fields = 4;  // KONECT's fourth column is a time.
  } else if (!body.empty() && body[0].fields.size() > 3) {
    throw ParseError{body[0].line,
                     "the row has " + std::to_string(body[0].fields.size()) +
                         " fields and there is no header; choose with --columns, such "
                         "as --columns 1,2,3, or pass --from metis"};
  }
}

std::size_t column_from(const std::string& wanted, const std::vector<std::string>& header) {
  if (const auto number = to_count(wanted); number && *number > 0) return *number - 1;
  if (const std::optional<std::size_t> named = find_column(header, wanted)) return *named;
  throw ParseError{0,
                   "--columns names " + in_quotes(wanted) + ", but " +
                       (header.empty() ? "there is no header" : "the header has no such column")};
}

void choose_by_option(const std::vector<std::string>& header, Rows body,
                      const std::vector<std::string>& columns, TableLayout& layout) {
  layout.source = column_from(columns[0], header);
  layout.target = column_from(columns[1], header);
  if (columns.size() == 3) layout.weight = column_from(columns[2], header);
  if (layout.source == layout.target || layout.weight == layout.source ||
      layout.weight == layout.target) {
    throw OptionError("--columns names one column twice");
  }
  if (!body.empty() && layout.weight >= std::max(widest(body), header.size())) {
    throw ParseError{body[0].line,
                     "--columns names column " + columns[2] + ", but the rows end before it"};
  }
  if (header.empty()) layout.most_fields = ~std::size_t{0};
}

std::string describe(const TableLayout& layout, const std::vector<std::string>& header, Rows body) {
  const auto name = [&](std::size_t column) {
    return column < header.size() ? in_quotes(header[column]) : std::to_string(column + 1);
  };
  const bool has_weight = layout.weight && *layout.weight < std::max(header.size(), widest(body));
  return "columns " + name(layout.source) + " and " + name(layout.target) + " are the ends" +
         (has_weight ? ", and " + name(*layout.weight) + " is the weight" : "");
}

}  // namespace

TableLayout choose_layout(const Head& head, const ReadOptions& options,
                          std::vector<std::string>& notes) {
  if (!options.columns.empty() && options.columns.size() != 2 && options.columns.size() != 3) {
    throw OptionError("--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
  }
  const TableSample sample = sample_table(head, options.delimiter);
  const TableTop top = find_top(head, sample, options);
  const Rows body = Rows(sample.rows).subspan(top.rows);
  TableLayout layout;
  layout.delimiter = sample.delimiter;
  layout.lines_to_skip = top.rows > 0 ? sample.rows[top.rows - 1].last_line : sample.separator_line;
  if (top.is_in_doubt) layout.first_row = body[0];
  if (!top.header.empty()) layout.most_fields = top.header.size();
  if (top.rows > 0) {
    notes.push_back(
        "the edges start after line " + std::to_string(layout.lines_to_skip) +
        (top.names_nodes ? ", which names nodes too; if it is an edge, pass --header no" : ""));
  }
  if (!options.columns.empty()) {
    choose_by_option(top.header, body, options.columns, layout);
  } else if (!top.header.empty()) {
    choose_by_header(top.header, body, layout.lines_to_skip, layout);
  } else {
    if (!opens_with_edges_only_mark(head.text))
      refuse_headless_lookalikes(body, sample.delimiter, options);
    choose_by_position(sample, body, options, layout);
  }
  if (layout.weight) {
    layout.decimal = options.decimal ? *options.decimal
                                     : choose_decimal(body, {*layout.weight, *layout.weight + 1},
                                                      "choose --decimal comma or --decimal point");
  }
  if (!body.empty()) notes.push_back(describe(layout, top.header, body));
  if (layout.decimal == ',') notes.emplace_back("the decimal mark is a comma");
  return layout;
}

}  // namespace lgrass::detail
