// Shares out dense work on the supernodes of a level: by groups while there are enough of them, and
// otherwise by tiles of one panel's rows. The tiles are the same either way.
#pragma once

#include "host/factor/supernodal/analysis.hpp"

namespace lgrass::detail {

/// A power of two, so that the tiles divide evenly among the threads.
inline std::size_t tiles_of(std::size_t rows) {
  constexpr std::size_t kLeastRows = 128;
  constexpr std::size_t kMostRows = 512;
  constexpr std::size_t kEnough = 4;
  std::size_t tiles = 1;
  while (rows > tiles * (tiles < kEnough ? 2 * kLeastRows : kMostRows)) tiles *= 2;
  return tiles;
}

/// Who works on a group: a team, whose worker w uses the scratch space of first_worker + w.
struct Crew {
  const Team& team;
  std::size_t first_worker;
};

void run_level(const Team& team, const Analysis& analysis, std::size_t level,
               FunctionRef<void(const Group&, const Crew&)> work);

}  // namespace lgrass::detail
