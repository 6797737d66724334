#include "host/circuit/ties.hpp"

#include <cmath>

#include "host/words/text.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

[[noreturn]] void refuse_conflict(const Netlist& netlist, std::size_t index, double across) {
  const Netlist::Element& source = netlist.voltage_sources[index];
  const std::vector<std::string>& names = netlist.voltage_source_names;
  throw netlist.error_at(
      source.line,
      "conflicting sources: " + (index < names.size() ? in_quotes(names[index]) : "one") +
          " puts " + number_text(source.value) + " V between " +
          in_quotes(netlist.nodes[source.from]) + " and " + in_quotes(netlist.nodes[source.to]) +
          ", where others put " + number_text(across) + " V");
}

}  // namespace

Ties::Ties(const Netlist& netlist) {
  constexpr NodeId kUnseen = ~NodeId{0};
  const std::vector<Netlist::Element>& sources = netlist.voltage_sources;
  std::vector<std::vector<std::size_t>> sources_at(netlist.nodes.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    sources_at[sources[i].from].push_back(i);
    sources_at[sources[i].to].push_back(i);
  }
  group_of.assign(netlist.nodes.size(), kUnseen);
  offsets.assign(netlist.nodes.size(), 0);
  std::vector<NodeId> pending;
  for (NodeId start = 0; start < netlist.nodes.size(); ++start) {
    if (group_of[start] != kUnseen) continue;
    group_of[start] = static_cast<NodeId>(groups++);
    for (pending.push_back(start); !pending.empty();) {
      const NodeId node = pending.back();
      pending.pop_back();
      for (const std::size_t i : sources_at[node]) {
        const NodeId other = sources[i].from ^ sources[i].to ^ node;
        if (group_of[other] == kUnseen) {
          group_of[other] = group_of[start];
          offsets[other] =
              offsets[node] + (other == sources[i].from ? sources[i].value : -sources[i].value);
          pending.push_back(other);
        }
        const double across = offsets[sources[i].from] - offsets[sources[i].to];
        const double size = std::abs(offsets[node]) + std::abs(offsets[other]);
        if (std::abs(across - sources[i].value) > 1e-12 * size) refuse_conflict(netlist, i, across);
      }
    }
  }
}

}  // namespace lgrass::detail
