// A netlist's graph of conductances. A via or another short has no finite one, so its two nodes
// become one, under the name that comes first by its bytes.
#include "host/io/entries/label_table.hpp"
#include "host/io/formats/codec.hpp"
#include "host/io/spice/likeness.hpp"
#include "host/io/spice/netlist.hpp"
#include "host/io/spice/tokens.hpp"
#include "host/runtime/disjoint_sets.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Whatever its labels look like, that is an edge list.
bool has_only_edge_rows(const Glance& file) {
  const std::size_t width = file.rows.back().size();
  return (width == 2 || width == 3) && file.rows.back()[0][0] != '.' &&
         std::all_of(file.rows.begin(), file.rows.end(),
                     [&](const Glance::Words& row) { return row.size() == width; });
}

bool is_netlist(const Glance& file) {
  spice::Likeness likeness;
  bool has_only_comments = true;
  for (LineCursor lines(file.head.text); !lines.at_end();) {
    const std::string_view line = trim(lines.next());
    has_only_comments &= line.empty() || line[0] == '*' || lines.line() == 1;
    if (lines.line() > 1 || starts_with(line, ".")) likeness.add(spice::without_comment(line));
  }
  return !has_only_edge_rows(file) &&
         (likeness.is_netlist() || (has_only_comments && !file.head.is_whole_file));
}

Claim detect_netlist(const Glance& file) {
  if (file.rows.empty()) return Claim::none;
  return file.named == Format::spice || (!file.named_list && is_netlist(file)) ? Claim::by_elements
                                                                               : Claim::none;
}

void read_conductances(const ReadJob& job) {
  if (job.options.graph.invert_weights)
    throw ParseError{
        0, "is a netlist, whose resistances need no " + mention(OptionId::invert_weights, "true")};
  const auto netlist = std::make_shared<Netlist>(parse_netlist(job.input, job.options, job.info));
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
  std::vector<std::optional<NodeId>> numbers(names.size());
  const auto number_of = [&](NodeId node) {
    std::optional<NodeId>& number = numbers[node];
    if (!number) number = table.provisional(0, labels[node]);
    return *number;
  };
  const auto add = [&](const Netlist::Element& resistor, double ohms) {
    NodeId first = shorted.find(resistor.from);
    NodeId second = shorted.find(resistor.to);
    // In one direction, so that resistors in parallel are summed.
    if (labels[second] < labels[first]) std::swap(first, second);
    const bool is_included = resistor.line >> Netlist::kLineBits > 0;
    const EntryLine entry{number_of(first), number_of(second), is_included ? 0 : resistor.line};
    batch.add(entry.row, entry.column, 1 / ohms);
    if (parsed.lines.size() < parsed.lines_wanted) parsed.lines.push_back(entry);
  };
  for (const Netlist::Element& resistor : netlist->resistors) add(resistor, resistor.value);
  for (const auto& [source, ohms] : netlist->batteries) add(source, ohms);
  parsed.entries.take(job.input.team(), {&batch, 1});
  table.finish(job);
  parsed.netlist = netlist;

  add_note(job.info, Code::contents,
           "the netlist has " + counted(names.size() - 1, "node") + " beside ground, and " +
               counted(netlist->resistors.size(), "resistor") + "; the weights are conductances");
  if (merged > 0)
    add_note(job.info, Code::contents,
             counted(merged, "node") + " merged into others by vias and shorts");
  // A guess about the graph's labels does not concern the circuit, which keeps its own names.
  job.info.warnings.clear();
  for (Message& message : job.info.messages) message.severity = Severity::note;
  add_messages(job.info, netlist->messages);
}

}  // namespace

extern const Codec kSpice{"netlist", detect_netlist, read_conductances, nullptr};

}  // namespace lgrass::detail
