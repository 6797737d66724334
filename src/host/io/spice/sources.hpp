#pragma once

#include "host/io/spice/scope.hpp"
#include "host/io/spice/tokens.hpp"

namespace lgrass::detail::spice {

/// DC, AC, PULSE and the like.
bool is_source_keyword(const Token& token);

/// The DC value that a source's tokens state, or else its waveform's at time 0, or else 0. Throws
/// ParseError with no line.
double dc_value_of(Span<const Token> tokens, Scope& scope, bool waveform_starts_early);

}  // namespace lgrass::detail::spice
