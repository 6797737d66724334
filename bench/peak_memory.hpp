#pragma once

#include <malloc.h>

#include <fstream>
#include <string>

namespace lgrass::bench {

/// How far the resident set has grown since construction, by Linux's own high-water mark.
class PeakMemory {
 public:
  PeakMemory() {
    malloc_trim(0);  // Or memory that an earlier run freed would be used without being counted.
    std::ofstream("/proc/self/clear_refs") << "5";
    start_ = status("VmRSS:");
  }

  std::size_t bytes() const { return std::max(status("VmHWM:"), start_) - start_; }

 private:
  static std::size_t status(const std::string& name) {
    std::ifstream file("/proc/self/status");
    for (std::string word; word != name && file >> word;) {
    }
    std::size_t kibibytes = 0;
    file >> kibibytes;
    return kibibytes * 1024;
  }

  std::size_t start_ = 0;
};

}  // namespace lgrass::bench
