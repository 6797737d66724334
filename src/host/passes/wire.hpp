// Plans and passes as bytes, which travel between processes of one build.
#pragma once

#include "host/passes/pass.hpp"

namespace lgrass::detail {

/// A plan that owns its estimate, and so cannot move.
struct ReceivedPlan {
  /// Throws InputError for bytes that are no plan.
  explicit ReceivedPlan(std::string_view bytes);
  ReceivedPlan(const ReceivedPlan&) = delete;

  PassPlan plan;
  Estimate estimate;
};

std::string bytes_of(const PassPlan& plan);

/// `pass` is finished.
std::string bytes_of(const Pass& pass);
/// Throws InputError for bytes that are no pass under this plan.
Pass pass_from(std::string_view bytes, const PassPlan& plan);

}  // namespace lgrass::detail
