#include "host/io/table/decimal_mark.hpp"

#include <cmath>

#include "host/io/table/fields.hpp"
#include "host/io/text/values.hpp"

namespace lgrass::detail {

char choose_decimal(Rows rows, Range columns, const Wording& advice) {
  std::optional<ParseError> undecided;
  for (const TableSample::Row& row : rows) {
    for (std::size_t column = columns.begin; column < std::min(columns.end, row.fields.size());
         ++column) {
      const std::string& field = row.fields[column];
      const bool by_point = to_local_number(field, '.').has_value();
      if (by_point != to_local_number(field, ',').has_value()) return by_point ? '.' : ',';
      if (by_point && !undecided && contains(field, ",")) {
        undecided = {row.line, "the comma in " + in_quotes(field) +
                                   " may mark decimals or thousands; " + advice};
      }
    }
  }
  if (undecided) throw ParseError(*undecided);
  return '.';
}

double local_number_from(std::string_view field, char decimal, const char* what,
                         const Wording& advice) {
  const std::optional<double> number = to_local_number(field, decimal);
  if (number && std::isfinite(*number)) return *number;
  if (!number && is_numeric(field)) {
    throw ParseError{0, std::string("the ") + what + " " + in_quotes(field) +
                            " does not have the decimal " + (decimal == '.' ? "point" : "comma") +
                            " that the others were read with; " + advice};
  }
  return finite_from(field, what);
}

}  // namespace lgrass::detail
