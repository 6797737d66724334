#pragma once

#include <string_view>

#include "host/runtime/function_ref.hpp"

namespace lgrass::detail::spice {

/// The finite value of a number, a parameter or arithmetic, in braces, in quotes or bare. `depth`
/// counts the brackets that are open, across the expressions that `parameter` evaluates in turn.
/// What simulators disagree on is refused. Throws ParseError with no line.
double evaluate(std::string_view text, FunctionRef<double(std::string_view name)> parameter,
                std::size_t& depth);

bool is_built_in_function(std::string_view name);

}  // namespace lgrass::detail::spice
