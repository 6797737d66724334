#pragma once

#include <vector>

#include "host/runtime/array.hpp"
#include "host/runtime/portable.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// Some of a graph's edges, at a bit for each of all.
class EdgeSet {
 public:
  explicit EdgeSet(std::size_t edges) : words_(divide_up(edges, kBits)) {}

  /// False if it was there already.
  bool insert(EdgeId edge) {
    const std::uint64_t bit = std::uint64_t{1} << (edge % kBits);
    const bool is_new = (words_[edge / kBits] & bit) == 0;
    words_[edge / kBits] |= bit;
    size_ += is_new ? 1 : 0;
    return is_new;
  }

  Array<EdgeId> ascending() const {
    Array<EdgeId> edges(size_);
    EdgeId* out = edges.data();
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
        *out++ = static_cast<EdgeId>(word * kBits + lowest_bit(bits));
      }
    }
    return edges;
  }

 private:
  static constexpr std::size_t kBits = 64;

  std::vector<std::uint64_t> words_;
  std::size_t size_ = 0;
};

}  // namespace lgrass::detail
