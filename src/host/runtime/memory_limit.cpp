#include "host/runtime/memory_limit.hpp"

#include <algorithm>

#include "host/runtime/system/control_groups.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kMegabyte = 1'000'000;
// Asking the system costs more than a small job does.
constexpr std::size_t kAlwaysGranted = 64 * kMegabyte;

}  // namespace

std::size_t memory_for(std::size_t bytes) {
  if (bytes <= kAlwaysGranted) return bytes;
  return std::min({bytes, available_memory(), spare_address_space()});
}

void require_memory(std::size_t bytes, const char* purpose) {
  if (bytes <= kAlwaysGranted) return;
  const std::size_t available = available_memory();
  if (bytes <= available) return;
  throw ResourceError(std::string("not enough memory for ") + purpose + ": " +
                      std::to_string(bytes / kMegabyte) + " MB needed, " +
                      std::to_string(available / kMegabyte) + " MB available");
}

}  // namespace lgrass::detail
