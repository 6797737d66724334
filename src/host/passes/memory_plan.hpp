// What the reweighted rule needs of a limit on memory, whole or in passes. The figures are measured
// peaks with a margin.
#pragma once

#include <cstddef>
#include <cstdint>

#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

class MemoryPlan {
 public:
  /// With 0, the limit is the memory that is free now.
  MemoryPlan(std::size_t limit, const Options& options);

  std::size_t limit() const { return limit_; }
  /// For memory that is held throughout, such as that of labels.
  void set_aside(std::size_t bytes) { aside_ = bytes; }

  /// About how many edges the options keep.
  std::size_t kept(std::size_t nodes, std::uint64_t edges) const;
  /// Could so many entries be read into memory, and the rule be run there?
  bool fits_whole(std::size_t nodes, std::uint64_t entries) const;

  /// These three throw ResourceError if the limit is too small. The first is for a pass that has
  /// met so many nodes yet.
  void check_nodes(std::size_t nodes) const;
  /// How many edges to thin to.
  std::size_t sample_size(std::size_t nodes, std::uint64_t arcs, std::size_t kept_edges) const;
  void check_room(std::size_t nodes, std::size_t bytes) const;

 private:
  std::size_t beside_edges(std::size_t nodes) const;
  [[noreturn]] void refuse(const std::string& what, std::size_t needed) const;

  std::size_t limit_;
  bool is_given_;
  std::size_t aside_ = 0;
  std::optional<std::size_t> extra_edges_;
  std::optional<double> keep_;
};

}  // namespace lgrass::detail
