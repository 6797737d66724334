// Vertex separators from METIS 5.1.
//
// Its own driver, METIS_NodeND, cannot be stopped, and takes over the process's handlers of SIGTERM
// and SIGABRT. The function for one separator does not touch them.
#include "host/factor/ordering/separator.hpp"

#include <metis.h>
#include <pthread.h>

#include <cstdlib>
#include <mutex>

#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {
namespace {

// METIS seeds and draws from the C library's rand(). So calls take turns, which makes each one
// repeatable, and each has a state of its own, which leaves the caller's sequence alone.
class OwnRandomState {
 public:
  OwnRandomState() : turn_(turns()), callers_(initstate(1, own_.data(), own_.size())) {}
  ~OwnRandomState() { setstate(callers_); }
  OwnRandomState(const OwnRandomState&) = delete;

 private:
  // fork() waits for its turn too, so that a child inherits neither this lock nor that of rand().
  static std::mutex& turns() {
    static std::mutex mutex;
    [[maybe_unused]] static const int registered =
        pthread_atfork([] { mutex.lock(); }, [] { mutex.unlock(); }, [] { mutex.unlock(); });
    return mutex;
  }

  std::lock_guard<std::mutex> turn_;
  alignas(std::int32_t) std::array<char, 128> own_{};
  char* callers_;
};

// METIS aborts when an allocation fails. Its levels take most where edges hardly merge.
bool has_room_for(const Pattern& pattern) {
  const std::size_t bytes = sizeof(idx_t) * (32 * pattern.size() + 24 * pattern.neighbours.size());
  return memory_for(bytes) == bytes;
}

}  // namespace

bool can_find_separators() { return true; }

std::vector<Part> find_separator(const Pattern& pattern) {
  if (pattern.neighbours.empty() || !has_room_for(pattern)) return {};
  std::vector<idx_t> offsets(pattern.offsets.begin(), pattern.offsets.end());
  std::vector<idx_t> neighbours(pattern.neighbours.begin(), pattern.neighbours.end());
  std::vector<idx_t> parts(pattern.size());
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  auto size = static_cast<idx_t>(pattern.size());
  idx_t separator_size = 0;
  {
    const OwnRandomState random;
    if (METIS_ComputeVertexSeparator(&size, offsets.data(), neighbours.data(), nullptr,
                                     options.data(), &separator_size, parts.data()) != METIS_OK)
      return {};
  }
  std::vector<Part> sides(parts.size());
  std::transform(parts.begin(), parts.end(), sides.begin(),
                 [](idx_t part) { return static_cast<Part>(part); });
  return sides;
}

}  // namespace lgrass::detail
