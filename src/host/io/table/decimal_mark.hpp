// "1,234" is one number in Berlin and another in Boston. A table's other numbers may say which.
#pragma once

#include "host/io/table/table_sample.hpp"

namespace lgrass::detail {

/// Of the numbers in these columns. Throws ParseError, which ends in `advice`, if none decides.
char choose_decimal(Rows rows, Range columns, const Wording& advice);

/// A finite number with that mark. `what` names it in a ParseError.
double local_number_from(std::string_view field, char decimal, const char* what,
                         const Wording& advice);

}  // namespace lgrass::detail
