#pragma once

#include "lgrass/lgrass.h"
#include "lgrass/settings.hpp"

struct lgrass_options : lgrass::Settings {  // NOLINT(readability-identifier-naming): C's name.
  std::size_t expected_solves = 1;
  lgrass_monitor monitor = nullptr;
  void* context = nullptr;
};

namespace lgrass::c {

/// The defaults for NULL.
const lgrass_options& or_defaults(const lgrass_options* options);

/// While it lives, this thread's calls report to the options' monitor.
class Monitored {
 public:
  explicit Monitored(const lgrass_options& options);

 private:
  double share_ = 0;
  Hooks hooks_;
  HookScope scope_;
};

}  // namespace lgrass::c
