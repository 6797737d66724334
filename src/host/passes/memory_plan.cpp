#include "host/passes/memory_plan.hpp"

#include "host/runtime/memory_limit.hpp"
#include "host/spectral/rules.hpp"
#include "host/spectral/thin/thinner.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kMebibyte = std::size_t{1} << 20;
// The program itself, and the buffers of as many parsers as there can be. Nothing here may depend
// on the threads, since the plan decides the result.
constexpr std::size_t kProgramBytes = 37 * kMebibyte;
constexpr std::size_t kBytesPerNode = 600;
constexpr std::size_t kGraphBytesPerEdge = 24;
constexpr std::size_t kReadingBytesPerEntry = 72;

std::size_t bytes_per_sampled_edge() { return kGraphBytesPerEdge + reweighting_bytes(0, 1); }

}  // namespace

MemoryPlan::MemoryPlan(std::size_t limit, const Options& options)
    : limit_(limit > 0 ? limit : memory_for(SIZE_MAX)),
      is_given_(limit > 0),
      extra_edges_(options.extra_edges),
      keep_(options.keep) {}

std::size_t MemoryPlan::beside_edges(std::size_t nodes) const {
  return kProgramBytes + aside_ + kBytesPerNode * nodes;
}

std::size_t MemoryPlan::kept(std::size_t nodes, std::uint64_t edges) const {
  const std::size_t asked = extra_edges_ ? nodes + std::min(*extra_edges_, edges)
                            : keep_ ? static_cast<std::size_t>(*keep_ * static_cast<double>(edges))
                                    : kUsualEdgesPerNode * nodes;
  return std::min(asked, edges);
}

bool MemoryPlan::fits_whole(std::size_t nodes, std::uint64_t entries) const {
  const std::size_t solved_on = std::min(entries, 2 * thinned_size(nodes, kept(nodes, entries)));
  const std::size_t peak = std::max(kReadingBytesPerEntry * entries,
                                    kGraphBytesPerEdge * entries + reweighting_bytes(0, solved_on));
  return entries <= kMaxEdges && beside_edges(nodes) + peak <= limit_;
}

// How many edges there are is not known yet, and a sparse graph needs no room for a full sample.
void MemoryPlan::check_nodes(std::size_t nodes) const {
  if (nodes > kMaxNodes)
    throw InputError("there are more nodes than the limit of " + std::to_string(kMaxNodes));
  const std::size_t needed = beside_edges(nodes) + sizeof(DrawnEdge) * least_thinned_size(nodes, 0);
  if (needed > limit_) {
    refuse("the first " + counted(nodes, "node"),
           beside_edges(nodes) + bytes_per_sampled_edge() * least_thinned_size(nodes, 0));
  }
}

std::size_t MemoryPlan::sample_size(std::size_t nodes, std::uint64_t arcs,
                                    std::size_t kept_edges) const {
  const std::size_t least = std::min(least_thinned_size(nodes, kept_edges), arcs);
  const std::size_t room =
      (limit_ - std::min(limit_, beside_edges(nodes))) / bytes_per_sampled_edge();
  if (least > room) {
    refuse(counted(nodes, "node") + " and " + counted(kept_edges, "kept edge"),
           beside_edges(nodes) + bytes_per_sampled_edge() * least);
  }
  if (least > kMaxEdges)
    throw ResourceError("to keep so many edges takes a sample of more than " +
                        std::to_string(kMaxEdges));
  return std::min({thinned_size(nodes, kept_edges), room, kMaxEdges});
}

void MemoryPlan::check_room(std::size_t nodes, std::size_t bytes) const {
  if (beside_edges(nodes) + bytes > limit_)
    refuse("another pass for the light cuts of this graph", beside_edges(nodes) + bytes);
}

void MemoryPlan::refuse(const std::string& what, std::size_t needed) const {
  const auto size_of = [](std::size_t mebibytes) { return std::to_string(mebibytes) + "M"; };
  const std::string has = size_of(limit_ / kMebibyte);
  const std::string needs = size_of(divide_up(needed, kMebibyte));
  throw ResourceError(is_given_ ? mention(OptionId::memory) + " is " + has +
                                      ", which is too little for " + what + ": that takes " + needs
                                : "not enough memory for " + what + ", even in passes: " + needs +
                                      " needed, " + has + " available");
}

}  // namespace lgrass::detail
