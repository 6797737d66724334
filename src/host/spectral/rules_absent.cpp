#include "host/spectral/rules.hpp"

namespace lgrass::detail {

void refine(const Team& /*team*/, const Graph& /*graph*/, const Options& /*options*/,
            std::size_t /*budget*/, std::size_t /*rounds*/, Result& /*result*/) {
  throw UnavailableError("the refined rule needs libraries that LGRASS_CORE_ONLY leaves out");
}

Result reweight(const Team& /*team*/, const Graph& /*graph*/, const Options& /*options*/) {
  throw UnavailableError("the reweighted rule needs libraries that LGRASS_CORE_ONLY leaves out");
}

}  // namespace lgrass::detail
