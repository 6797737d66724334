#pragma once

#include <string>

namespace lgrass::test {

/// Reads any bytes, with options drawn from `choices`. Returns false for a clear refusal, and true
/// for a sound graph that can be sparsified, written and read back. Anything else throws.
bool check_reader(const std::string& bytes, unsigned choices);

}  // namespace lgrass::test
