#include "host/contest/algorithms/algorithms.hpp"

namespace lgrass::detail {

std::unique_ptr<Stages> baseline_stages(const Team& /*team*/, const GraphData& /*graph*/) {
  throw UnavailableError("baseline needs Eigen, which LGRASS_CORE_ONLY leaves out");
}

}  // namespace lgrass::detail
