// After a line with the version come the fields in the order of visit(), and a CRC-32 of it all. A
// number has its own width and is little-endian, and a list starts with its length. To change that
// order is to start a new version, and to go on reading the old.
#include "lgrass/snapshot.hpp"

#include <zlib.h>

#include "host/graph/graph_data.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/words/text.hpp"
#include "lgrass/netlist.hpp"

namespace lgrass {
namespace detail {
namespace {

constexpr std::string_view kName = "lgrass-snapshot ";
// Version 1 ends before the messages, and version 2 before the entries that are 0.
constexpr std::string_view kFirstLine = "lgrass-snapshot 3\n";
constexpr int kVersion = 3;

void require(bool holds) {
  if (!holds) throw InputError("the snapshot is damaged or cut short");
}

std::uint32_t checksum_of(std::string_view bytes) {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

// The fields of each struct, for both directions. A const one is being written.
template <class Fields, class T>
void visit(Fields& fields, T& of) {
  using Type = std::remove_const_t<T>;
  if constexpr (std::is_same_v<Type, Ends>) {
    fields(of.u, of.v);
  } else if constexpr (std::is_same_v<Type, Mismatch>) {
    fields(of.ends, of.above, of.below);
  } else if constexpr (std::is_same_v<Type, MatrixData>) {
    double roundoff = of.precision.roundoff();
    fields(of.diagonal, of.positive_entries, of.mismatches, of.asymmetry, of.denies_symmetry,
           roundoff);
    if constexpr (!std::is_const_v<T>) of.precision = Precision(roundoff);
  } else if constexpr (std::is_same_v<Type, GraphSummary>) {
    fields(of.kind, of.weighted, of.entries, of.loops, of.zero_weights, of.missing_weights,
           of.negatives_flipped, of.negatives_dropped, of.repeats, of.two_way_edges,
           of.unequal_edges, of.reading, of.reading_is_guessed, of.is_one_triangle,
           of.is_unsymmetric, of.inverted);
  } else if constexpr (std::is_same_v<Type, GraphData>) {
    fields(of.nodes, of.ends, of.weights, of.summary, of.matrix);
  } else if constexpr (std::is_same_v<Type, FileInfo>) {
    fields(of.path, of.format, of.containers, of.member, of.encoding, of.delimiter, of.notes,
           of.warnings);
  } else if constexpr (std::is_same_v<Type, Netlist::Element>) {
    fields(of.from, of.to, of.value, of.line);
  } else if constexpr (std::is_same_v<Type, Netlist::Battery>) {
    fields(of.source, of.ohms);
  } else if constexpr (std::is_same_v<Type, Netlist>) {
    fields(of.path, of.nodes, of.first_lines, of.resistors, of.current_sources, of.voltage_sources,
           of.voltage_source_names, of.notes, of.warnings, of.batteries, of.included);
  } else if constexpr (std::is_same_v<Type, Wording::Mention>) {
    fields(of.position, of.option, of.value);
  } else {
    static_assert(std::is_same_v<Type, Message>);
    fields(of.code, of.severity, of.wording.text, of.wording.mentions);
  }
}

template <class T, class = void>
constexpr bool kIsList = false;
template <class T>
constexpr bool kIsList<T, std::void_t<decltype(std::declval<T>().resize(0))>> = true;
template <class T>
constexpr bool kIsOptional = false;
template <class T>
constexpr bool kIsOptional<std::optional<T>> = true;

template <class T>
void make_little_endian(char* bytes) {
  if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) std::reverse(bytes, bytes + sizeof(T));
}

struct Writer {
  std::string bytes{kFirstLine};

  template <class... T>
  void operator()(const T&... fields) {
    (write(fields), ...);
  }

  template <class T>
  void write(const T& field) {
    if constexpr (std::is_scalar_v<T>) {
      bytes.append(reinterpret_cast<const char*>(&field), sizeof field);
      make_little_endian<T>(&bytes[bytes.size() - sizeof field]);
    } else if constexpr (kIsList<T>) {
      write(field.size());
      for (const auto& item : field) write(item);
    } else if constexpr (kIsOptional<T>) {
      write(field.has_value());
      if (field) write(*field);
    } else {
      visit(*this, field);
    }
  }
};

struct Reader {
  std::string_view rest;

  template <class... T>
  void operator()(T&... fields) {
    (read(fields), ...);
  }

  template <class T>
  T next() {
    T field{};
    read(field);
    return field;
  }

  template <class T>
  void read(T& field) {
    if constexpr (std::is_same_v<T, bool>) {
      field = next<char>() != 0;
    } else if constexpr (std::is_scalar_v<T>) {
      require(rest.copy(reinterpret_cast<char*>(&field), sizeof field) == sizeof field);
      make_little_endian<T>(reinterpret_cast<char*>(&field));
      rest.remove_prefix(sizeof field);
    } else if constexpr (kIsList<T>) {
      const auto size = next<std::size_t>();
      require(size <= rest.size());
      field.resize(size);
      for (auto& item : field) read(item);
    } else if constexpr (kIsOptional<T>) {
      if (next<bool>()) read(field.emplace());
    } else {
      visit(*this, field);
    }
  }
};

// Version 1 has only sentences. These are the options in them, as they follow two dashes there.
Wording wording_of_version_1(const std::string& note) {
  using O = OptionId;
  const std::initializer_list<std::tuple<std::string, OptionId, const char*>> spellings{
      {"header yes", O::header, "true"},
      {"header no", O::header, "false"},
      {"comments yes", O::comments, "true"},
      {"comments no", O::comments, "false"},
      {"from sif", O::input_format, "sif"},
      {"columns 1,3", O::columns, "1,3"},
      {"weight ", O::weight, ""},
      {"encoding ", O::encoding, ""},
      {"invert-weights", O::invert_weights, "true"}};
  for (const auto& [words, option, value] : spellings) {
    const std::size_t at = note.find(" --" + words);
    if (at == std::string::npos) continue;
    return wording_of_version_1(note.substr(0, at + 1)) + mention(option, value) +
           wording_of_version_1(note.substr(at + 3 + trim(words).size()));
  }
  return note;
}

template <class Holder>
void read_messages(Reader& reader, bool is_version_1, Holder& holder) {
  if (!is_version_1) return reader(holder.messages);
  for (const std::string& note : holder.notes) {
    const bool is_warning = std::count(holder.warnings.begin(), holder.warnings.end(), note) > 0;
    holder.messages.push_back({MessageCode::other, is_warning ? Severity::warning : Severity::note,
                               wording_of_version_1(note)});
  }
}

GraphFile restored(std::string_view bytes) {
  int version = kVersion;
  while (version > 0 && !starts_with(bytes, std::string(kName) + std::to_string(version) + "\n"))
    --version;
  const bool is_version_1 = version == 1;
  if (starts_with(bytes, kName) && version == 0)
    throw InputError("the snapshot is from a later release, or damaged");
  require(starts_with(bytes, kName) && bytes.size() >= kFirstLine.size() + sizeof(std::uint32_t));
  const std::string_view body = bytes.substr(0, bytes.size() - sizeof(std::uint32_t));
  require(Reader{bytes.substr(body.size())}.next<std::uint32_t>() == checksum_of(body));

  Reader reader{body.substr(kFirstLine.size())};
  GraphFile file;
  auto graph = reader.next<GraphData>();
  for (const std::string& label : reader.next<std::vector<std::string>>())
    file.labels.push_back(label);
  reader(file.info);
  auto netlist = reader.next<std::optional<Netlist>>();
  read_messages(reader, is_version_1, file.info);
  if (netlist) {
    read_messages(reader, is_version_1, *netlist);
    file.netlist = std::make_shared<const Netlist>(std::move(*netlist));
  }
  if (version >= 3) reader(graph.zero_entries);
  require(reader.rest.empty());
  const Team team = Team::for_work(0, graph.edges());
  file.graph = finish_graph(team, std::move(graph));
  return file;
}

}  // namespace
}  // namespace detail

std::string snapshot(const GraphFile& file) {
  return detail::report_exhaustion("taking a snapshot", [&] {
    std::vector<std::string> labels(file.labels.are_numbers_from_one() ? 0
                                                                       : file.graph.node_count());
    for (NodeId node = 0; node < labels.size(); ++node) labels[node] = file.labels[node];
    detail::Writer writer;
    writer(file.graph.data(), labels, file.info, file.netlist != nullptr);
    if (file.netlist) writer(*file.netlist);
    writer(file.info.messages);
    if (file.netlist) writer(file.netlist->messages);
    writer(file.graph.data().zero_entries);
    writer(detail::checksum_of(writer.bytes));
    return std::move(writer.bytes);
  });
}

GraphFile restore(std::string_view bytes) {
  return detail::report_exhaustion("restoring a snapshot", [&] { return detail::restored(bytes); });
}

}  // namespace lgrass
