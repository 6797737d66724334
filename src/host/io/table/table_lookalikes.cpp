#include "host/io/table/table_lookalikes.hpp"

#include <set>

#include "host/io/table/column_names.hpp"
#include "host/io/text/values.hpp"

namespace lgrass::detail {
namespace {

using Row = TableSample::Row;

// The sample may hold only the first rows of it.
bool is_dense_matrix(Rows body) {
  constexpr std::size_t kWiderThanAnyList = 30;
  const std::size_t size = body[0].fields.size();
  if (size < 3 || body.size() > size || (body.size() < size && size < kWiderThanAnyList))
    return false;
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i].fields.size() != size || !is_numeric(body[i].fields[i])) return false;
    // Three rows of three are a triangle's edges, unless the diagonal is empty too.
    if (size == 3 && to_number(body[i].fields[i]) != 0.0) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (body[i].fields[j] != body[j].fields[i]) return false;
    }
  }
  return true;
}

bool has_arrow(const Row& row) {
  return row.fields.size() > 2 && is_one_of(row.fields[1], {"-", "--", "->", "-->", "<->", "=>"});
}

bool is_in_brackets(const Row& row) {
  const std::string& first = row.fields[0];
  return (starts_with(first, "(") || starts_with(first, "[")) &&
         first.find_first_of(")]") == std::string::npos &&
         (contains(row.fields.back(), ")") || contains(row.fields.back(), "]"));
}

bool opens_with_counts(Rows body) {
  const std::vector<std::string>& first = body[0].fields;
  const auto is_longer = [&](const Row& row) { return row.fields.size() > first.size(); };
  return body.size() > 1 && first.size() < 3 &&
         std::all_of(first.begin(), first.end(), is_digits) &&
         std::all_of(body.begin() + 1, body.end(), is_longer);
}

const Row* adjacency_list_row(Rows body) {
  const auto is_short = [](const Row& row) { return row.fields.size() < 2; };
  const auto has_third_label = [](const Row& row) {
    return row.fields.size() > 2 && !is_numeric(row.fields[2]) && !is_missing_value(row.fields[2]);
  };
  const Row* row = std::find_if(body.begin(), body.end(), has_third_label);
  return row != body.end() && std::any_of(body.begin(), body.end(), is_short) ? row : nullptr;
}

// "7157 pp 4193" joins two numbered nodes, and is no edge to "pp" that weighs 4193.
void question_relation(Rows body, FileInfo& info) {
  constexpr std::size_t kMostRelations = 8;
  std::set<std::string_view> relations;
  std::set<std::string_view> sources;
  bool meets_sources = false;
  for (const Row& row : body) {
    if (row.fields.size() == 1) continue;
    if (row.fields.size() == 2 || is_numeric(row.fields[1])) return;
    relations.insert(row.fields[1]);
    sources.insert(row.fields[0]);
    if (relations.size() > kMostRelations) return;
  }
  for (const Row& row : body)
    meets_sources |= row.fields.size() > 2 && sources.count(row.fields[2]) > 0;
  const auto is_source = [&](std::string_view relation) { return sources.count(relation) > 0; };
  if (relations.empty() || std::any_of(relations.begin(), relations.end(), is_source)) return;
  const Wording doubt = "the second column, such as " + in_quotes(*relations.begin()) +
                        ", may name a relation and no node; if so, pass " +
                        mention(OptionId::input_format, "sif") + ", or " +
                        mention(OptionId::columns, "1,3");
  if (std::all_of(relations.begin(), relations.end(), is_interaction_type) ||
      (meets_sources && !is_number_column(body, 2)))
    throw ParseError{body[0].line, doubt + ", and if not, " + mention(OptionId::columns, "1,2,3")};
  if (meets_sources) add_warning(info, Code::columns, doubt);
}

}  // namespace

void refuse_labelled_matrix(const std::vector<std::string>& header, Rows body, std::uint64_t line) {
  if (header.size() < 3 || body.size() < 2 || !header[0].empty()) return;
  const bool counts_rows =
      body[0].fields[0] == "0" && header.size() <= 4 && body.size() + 1 != header.size();
  if (!counts_rows && body[0].fields[0] == header[1] && body[1].fields[0] == header[2]) {
    throw ParseError{line,
                     "the rows and the columns have the same labels: this is an adjacency matrix, "
                     "not a list of edges; save it as Matrix Market, or pass " +
                         mention(OptionId::columns)};
  }
}

void refuse_headless_lookalikes(Rows body, char delimiter, const ReadOptions& options,
                                FileInfo& info) {
  if (body.empty()) return;
  const std::uint64_t line = body[0].line;
  if (is_dense_matrix(body)) {
    throw ParseError{line,
                     "the table is square and symmetric: this is a dense matrix, not a list of "
                     "edges; save it as Matrix Market, or pass " +
                         mention(OptionId::columns)};
  }
  if (std::all_of(body.begin(), body.end(), has_arrow)) {
    throw ParseError{line, "the second column is " + in_quotes(body[0].fields[1]) +
                               " and no node; pass " + mention(OptionId::columns, "1,3") + ", or " +
                               mention(OptionId::columns, "1,3,4") + " with weights"};
  }
  if (delimiter == ',' && std::all_of(body.begin(), body.end(), is_in_brackets)) {
    throw ParseError{line,
                     "each row is in brackets; take them away, and put any label that holds a "
                     "comma in double quotes"};
  }
  question_relation(body, info);
  if (!options.header && !options.graph.missing_weight && opens_with_counts(body)) {
    throw ParseError{line, "the first row is shorter than the others; pass " +
                               mention(OptionId::header, "true") + " if it holds counts, or " +
                               mention(OptionId::missing_weight, "W") +
                               " if its weight is missing"};
  }
  if (const Row* row = adjacency_list_row(body)) {
    throw ParseError{
        row->line,
        "the rows differ in length, like an adjacency list; an edge list has one edge a row"};
  }
}

}  // namespace lgrass::detail
