#pragma once

#include "tables.hpp"

namespace lgrass::bench {

// One flat record for each setting that ran, with the same keys in both forms.
std::string as_json(const Results& results);
std::string as_csv(const Results& results);

}  // namespace lgrass::bench
