#pragma once

#include "cli/json.hpp"
#include "lgrass/quality.hpp"

namespace lgrass::cli {

Json to_json(const Quality& quality);
std::vector<std::string> describe(const Quality& quality);

}  // namespace lgrass::cli
