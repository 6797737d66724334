// A netlist's graph of conductances. A via or another short has no finite one, so its two nodes
// become one, under the name that comes first by its bytes.
#include "host/graph/disjoint_sets.hpp"
#include "host/io/entries/label_table.hpp"
#include "host/io/formats/codec.hpp"
#include "host/io/spice/netlist.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

using Words = Glance::Words;

// Element lines such as "R1 a b 0.5", with a comment or a dot command that no edge list has.
bool is_netlist(const Glance& file) {
  bool has_resistor = false;
  std::size_t elements = 0;
  std::size_t others = 0;
  for (const Words& row : file.after_first()) {
    if (row.empty() || contains("*.+", row[0].substr(0, 1))) continue;
    const bool is_element = row.size() >= 4 && contains("rRvViIcClL", row[0].substr(0, 1));
    has_resistor |= is_element && (row[0][0] == 'r' || row[0][0] == 'R') &&
                    (is_digit(row[3][0]) || row[3][0] == '.');
    ++(is_element ? elements : others);
  }
  return has_resistor && elements > others && !contains(file.first_line(), ",") &&
         std::none_of(file.rows.begin() + 1, file.rows.end(), [](const Words& row) {
           return !row.empty() && row[0][0] != '*' &&
                  row[0].find_first_of(",;") != std::string_view::npos;
         });
}

Claim detect_netlist(const Glance& file) {
  if (file.rows.empty()) return Claim::none;
  return file.named == Format::spice || (!file.named_list && is_netlist(file)) ? Claim::by_elements
                                                                               : Claim::none;
}

void read_conductances(const ReadJob& job) {
  if (job.options.graph.invert_weights)
    throw ParseError{0, "is a netlist, whose resistances need no --invert-weights"};
  const auto netlist = std::make_shared<Netlist>(parse_netlist(job.input));
  netlist->path = display_name(job.info.path);
  const std::vector<std::string>& names = netlist->nodes;
  DisjointSets shorted(names.size());
  std::size_t merged = 0;
  for (const Netlist::Element& source : netlist->voltage_sources) {
    const bool is_via =
        source.value == 0 && source.from != Netlist::kGround && source.to != Netlist::kGround;
    merged += is_via && shorted.unite(source.from, source.to) ? 1 : 0;
  }
  std::vector<std::string_view> labels(names.begin(), names.end());
  for (NodeId node = 0; node < names.size(); ++node) {
    std::string_view& label = labels[shorted.find(node)];
    label = std::min<std::string_view>(label, names[node]);
  }

  LabelTable table(1);
  EntryBatch batch;
  ParsedGraph& parsed = job.parsed;
  for (const Netlist::Element& resistor : netlist->resistors) {
    // In one direction, so that resistors in parallel are summed.
    const auto [first, second] =
        std::minmax(labels[shorted.find(resistor.from)], labels[shorted.find(resistor.to)]);
    const EntryLine entry{table.provisional(0, first), table.provisional(0, second), resistor.line};
    batch.add(entry.row, entry.column, 1 / resistor.value);
    if (parsed.lines.size() < parsed.lines_wanted) parsed.lines.push_back(entry);
  }
  parsed.entries.take(job.input.team(), {&batch, 1});
  table.finish(job);
  parsed.netlist = netlist;

  std::vector<std::string>& notes = job.info.notes;
  notes.push_back("the netlist has " + counted(names.size() - 1, "node") + " beside ground, and " +
                  counted(netlist->resistors.size(), "resistor") +
                  "; the weights are conductances");
  if (merged > 0)
    notes.push_back(counted(merged, "node") + " merged into others by vias and shorts");
  notes.insert(notes.end(), netlist->notes.begin(), netlist->notes.end());
}

}  // namespace

extern const Codec kSpice{"netlist", detect_netlist, read_conductances, nullptr};

}  // namespace lgrass::detail
