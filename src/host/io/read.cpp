#include "host/io/read.hpp"

#include "host/graph/assemble.hpp"
#include "host/io/entries/parsed_graph.hpp"
#include "host/io/formats/detect.hpp"
#include "host/io/formats/file_names.hpp"
#include "lgrass/netlist.hpp"

namespace lgrass {
namespace detail {
namespace {

// A file is read again to find the line of an edge. A pipe cannot be, so it keeps this many.
constexpr std::size_t kLinesKeptOfPipe = 2'000'000;

void parse_as(Format format, const ReadJob& job) {
  const ReadOptions& options = job.options;
  const bool is_list = format == Format::edges || format == Format::csv || format == Format::pairs;
  job.info.format = format;
  if (is_list) return read_edge_list(job);
  if (!options.columns.empty() || options.header || options.delimiter || options.decimal) {
    throw ParseError{0, std::string("is read as ") + to_string(format) +
                            ", which has no --columns, --header, --delimiter or --decimal; "
                            "--from edges reads it as an edge list"};
  }
  switch (format) {
    case Format::metis: return read_metis(job);
    case Format::dimacs: return read_dimacs(job);
    case Format::spice: return read_conductances(job);
    default: return read_matrix_market(job);
  }
}

ParsedGraph parse(OpenedFile file, const ReadOptions& options, std::size_t lines_wanted,
                  FileInfo& info) {
  TextInput input(std::move(file), options, info);
  ParsedGraph parsed;
  parsed.lines_wanted = lines_wanted;
  try {
    const Head head = input.head();
    // Most often a step before this one failed.
    if (head.is_whole_file && head.text.find_first_not_of(" \t\r\n") == std::string::npos &&
        options.format != Format::edges && options.format != Format::pairs) {
      throw ParseError{0, "is empty; --from edges reads it as a graph with no nodes"};
    }
    const bool has_table_options = !options.columns.empty() || options.header || options.delimiter;
    const Format named = NameHint(info.member.empty() ? info.path : info.member).format;
    parse_as(options.format != Format::automatic
                 ? options.format
                 : detect_format(head, has_table_options ? Format::edges : named),
             {input, options, info, parsed});
  } catch (const ParseError&) {
    input.verify_containers();
    throw;
  }
  return parsed;
}

class Locator {
 public:
  Locator(std::string path, ReadOptions options, bool can_read_again, Labels labels,
          std::vector<EntryLine> lines)
      : path_(std::move(path)),
        options_(std::move(options)),
        can_read_again_(can_read_again),
        labels_(std::move(labels)),
        lines_(std::move(lines)) {
    options_.progress = nullptr;
  }

  InputError operator()(const EdgeError& error) const {
    const auto restate = [&](const Labels& labels, const std::vector<EntryLine>& lines) {
      const auto found = std::find_if(lines.begin(), lines.end(), [&](const EntryLine& entry) {
        return Entry::key_of(entry.row, entry.column) == Entry::key_of(error.u(), error.v());
      });
      return InputError(display_name(path_), found == lines.end() ? 0 : found->line,
                        "edge (" + printable(labels[error.u()]) + ", " +
                            printable(labels[error.v()]) + ") " + error.problem());
    };
    if (!can_read_again_) return restate(labels_, lines_);
    return in_file(path_, [&] {
      FileInfo info;
      info.path = path_;
      const ParsedGraph again = parse(open_file(path_, {}), options_, ~std::size_t{0}, info);
      return restate(again.labels, again.lines);
    });
  }

 private:
  std::string path_;
  ReadOptions options_;
  bool can_read_again_;
  Labels labels_;
  std::vector<EntryLine> lines_;
};

}  // namespace

GraphFile read_graph_from(OpenedFile file, const std::string& path, const ReadOptions& options) {
  return in_file(path, [&] {
    GraphFile read;
    read.info.path = path;
    const bool is_regular = file.is_regular;
    ParsedGraph parsed =
        parse(std::move(file), options, is_regular ? 0 : kLinesKeptOfPipe, read.info);
    read.locate = Locator(path, options, is_regular, is_regular ? Labels() : parsed.labels,
                          std::move(parsed.lines));
    read.labels = std::move(parsed.labels);
    read.netlist = parsed.netlist;
    try {
      read.graph = assemble(std::move(parsed.entries), options.graph);
    } catch (const EdgeError& error) {
      throw read.locate(error);
    }
    return read;
  });
}

}  // namespace detail

GraphFile read_graph(const std::string& path, const ReadOptions& options) {
  return detail::read_graph_from(
      detail::in_file(path, [&] { return detail::open_file(path, options.progress); }), path,
      options);
}

std::vector<std::string> GraphFile::notes() const {
  std::vector<std::string> all = info.notes;
  for (std::string& line : graph.summary().describe()) all.push_back(std::move(line));
  return all;
}

Netlist read_netlist(const std::string& path, const ReadOptions& options) {
  ReadOptions as_netlist = options;
  as_netlist.format = Format::spice;
  return *read_graph(path, as_netlist).netlist;
}

const char* to_string(Format format) {
  constexpr std::array<const char*, 10> kNames{"auto", "mtx",   "contest", "laplacian", "edges",
                                               "csv",  "pairs", "metis",   "dimacs",    "spice"};
  return kNames.at(static_cast<std::size_t>(format));
}

}  // namespace lgrass
