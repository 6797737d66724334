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
      throw ParseError{
          line, "cannot tell which columns are the two ends and the weight; name them with " +
                    mention(OptionId::columns, "SOURCE,TARGET[,WEIGHT]")};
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
    throw ParseError{line, "both " + in_quotes(header[weights[0]]) + " and " +
                               in_quotes(header[weights[1]]) +
                               " could be the weight; choose with " +
                               mention(OptionId::columns, "SOURCE,TARGET[,WEIGHT]")};
  }
  if (!weights.empty()) layout.weight = weights[0];
}

void choose_by_position(const TableSample& sample, Rows body, const ReadOptions& options,
                        TableLayout& layout) {
  const std::string first_comment = sample.comments.empty() ? "" : sample.comments[0];
  if (starts_with(first_comment, "bip ") && options.format == Format::automatic) {
    throw ParseError{
        1, "this KONECT network is bipartite, so its two columns number different nodes; pass " +
               mention(OptionId::input_format, "edges") + " to read them as one set"};
  }
  layout.weight = 2;
  if (starts_with(first_comment, "sym ") || starts_with(first_comment, "asym ") ||
      starts_with(first_comment, "bip ")) {
    layout.most_fields = 4;  // KONECT's fourth column is a time.
  } else if (!body.empty() && body[0].fields.size() > 3) {
    throw ParseError{body[0].line, "the row has " + std::to_string(body[0].fields.size()) +
                                       " fields and there is no header; choose with " +
                                       mention(OptionId::columns) + ", such as " +
                                       mention(OptionId::columns, "1,2,3") + ", or pass " +
                                       mention(OptionId::input_format, "metis")};
  }
}

std::size_t column_from(const std::string& wanted, const std::vector<std::string>& header,
                        const Dialect& dialect) {
  if (const auto number = to_count(wanted); number && *number > 0) {
    if (*number > dialect.empty_columns) return *number - 1 - dialect.empty_columns;
    throw ParseError{0,
                     mention(OptionId::columns) + " names column " + wanted + ", which is empty"};
  }
  if (const std::optional<std::size_t> named = find_column(header, wanted)) return *named;
  throw ParseError{0,
                   mention(OptionId::columns) + " names " + in_quotes(wanted) + ", but " +
                       (header.empty() ? "there is no header" : "the header has no such column")};
}

void choose_by_option(const std::vector<std::string>& header, Rows body,
                      const std::vector<std::string>& columns, TableLayout& layout) {
  layout.source = column_from(columns[0], header, layout.dialect);
  layout.target = column_from(columns[1], header, layout.dialect);
  if (columns.size() == 3) layout.weight = column_from(columns[2], header, layout.dialect);
  if (layout.source == layout.target || layout.weight == layout.source ||
      layout.weight == layout.target) {
    throw OptionError(mention(OptionId::columns) + " names one column twice");
  }
  if (!body.empty() && layout.weight >= std::max(widest(body), header.size())) {
    throw ParseError{body[0].line, mention(OptionId::columns) + " names column " + columns[2] +
                                       ", but the rows end before it"};
  }
  if (header.empty()) layout.most_fields = ~std::size_t{0};
}

std::string describe(const TableLayout& layout, const std::vector<std::string>& header, Rows body) {
  const auto name = [&](std::size_t column) {
    return column < header.size() ? in_quotes(header[column])
                                  : std::to_string(layout.dialect.empty_columns + column + 1);
  };
  const bool has_weight = layout.weight && *layout.weight < std::max(header.size(), widest(body));
  return "columns " + name(layout.source) + " and " + name(layout.target) + " are the ends" +
         (has_weight ? ", and " + name(*layout.weight) + " is the weight" : "");
}

void note_top(const TableTop& top, const TableLayout& layout, FileInfo& info) {
  const std::string start = "the edges start after line " + std::to_string(layout.lines_to_skip);
  if (top.names_nodes)
    return add_warning(info, Code::header,
                       start + ", which names nodes too; if it is an edge, pass " +
                           mention(OptionId::header, "false"));
  if (!top.is_guessed) return add_note(info, Code::header, start);
  add_warning(info, Code::header,
              start + "; what is above was taken for " +
                  (top.units.empty() ? "a header or a title" : "a header and its units") +
                  ", and " + mention(OptionId::header, "false") + " reads it as edges");
}

void question_inverse(const TableTop& top, std::size_t weight, std::uint64_t line,
                      const ReadOptions& options, FileInfo& info) {
  if (options.graph.invert_weights || weight >= top.header.size()) return;
  const std::string& name = top.header[weight];
  const Inverse inverse =
      std::max(inverse_by_name(name),
               weight < top.units.size() ? inverse_by_name(top.units[weight]) : Inverse::no);
  const Wording doubt =
      "the column " + in_quotes(name) +
      " looks like resistances or lengths, while a large weight is a strong edge; pass " +
      mention(OptionId::invert_weights, "true");
  if (inverse == Inverse::surely && options.columns.empty())
    throw ParseError{line, doubt + ", or name the columns with " + mention(OptionId::columns) +
                               " to take it as it is"};
  if (inverse != Inverse::no) add_warning(info, Code::inverse_weights, doubt + " if it is");
}

}  // namespace

TableLayout choose_layout(const Head& head, const ReadOptions& options, FileInfo& info) {
  if (!options.columns.empty() && options.columns.size() != 2 && options.columns.size() != 3) {
    throw OptionError(mention(OptionId::columns) + " takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
  }
  TableSample sample = sample_table(head, options.delimiter);
  TableLayout layout;
  if (options.comments == false) adopt_marked(sample, [](const TableSample::Row&) { return true; });
  layout.has_marked_labels = !options.comments && adopt_marked_labels(sample);
  const TableTop top = find_top(head, sample, options);
  const Rows body = Rows(sample.rows).subspan(top.rows);
  layout.dialect = sample.dialect;
  layout.shape = RowShape(body, sample.dialect.delimiter);
  layout.lines_to_skip = top.rows > 0 ? sample.rows[top.rows - 1].last_line : sample.separator_line;
  if (top.is_in_doubt) layout.first_row = body[0];
  layout.first_row_recurs = top.is_confirmed;
  if (!top.header.empty()) layout.most_fields = top.header.size();
  if (top.rows > 0) note_top(top, layout, info);
  if (!options.columns.empty()) {
    choose_by_option(top.header, body, options.columns, layout);
  } else if (!top.header.empty()) {
    choose_by_header(top.header, body, layout.lines_to_skip, layout);
  } else {
    if (!opens_with_edges_only_mark(head.text))
      refuse_headless_lookalikes(body, sample.dialect.delimiter, options, info);
    choose_by_position(sample, body, options, layout);
  }
  if (layout.weight) {
    layout.decimal = options.decimal
                         ? *options.decimal
                         : choose_decimal(body, {*layout.weight, *layout.weight + 1},
                                          "choose " + mention(OptionId::decimal, "comma") + " or " +
                                              mention(OptionId::decimal, "point"));
  }
  if (layout.weight) question_inverse(top, *layout.weight, layout.lines_to_skip, options, info);
  if (!body.empty()) add_note(info, Code::columns, describe(layout, top.header, body));
  if (layout.decimal == ',') add_note(info, Code::decimal_mark, "the decimal mark is a comma");
  return layout;
}

}  // namespace lgrass::detail
