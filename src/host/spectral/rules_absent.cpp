#include "host/spectral/refine.hpp"

namespace lgrass::detail {

void refine(const Context& /*context*/, const Graph& /*graph*/, const Options& /*options*/,
            std::size_t /*budget*/, std::size_t /*rounds*/, Result& /*result*/) {
  throw UnavailableError("the refined rule needs libraries that LGRASS_CORE_ONLY leaves out");
}

}  // namespace lgrass::detail
