#pragma once

#include <optional>
#include <vector>

#include "host/runtime/random.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// value_of(i) for so many random indices below `count`, where it has one. The sample is the same
/// in every run.
template <class Value, class ValueOf>
std::vector<Value> sample_of(const Team& team, std::size_t count, std::size_t draws,
                             const ValueOf& value_of) {
  const Random random(0);
  const auto draw = [&](Range range) {
    std::vector<Value> values;
    values.reserve(range.size());
    for (std::size_t i = range.begin; i < range.end; ++i) {
      if (const std::optional<Value> value = value_of(random.at(i) % count))
        values.push_back(*value);
    }
    return values;
  };
  std::vector<Value> all;
  // Each draw misses the cache several times.
  for (const std::vector<Value>& part : team.map_ranges(draws, draw, Team::kGrain / 8))
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

}  // namespace lgrass::detail
