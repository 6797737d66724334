#include "host/io/read.hpp"

#include "host/graph/assembly/assemble.hpp"
#include "host/io/formats/parse.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/words.hpp"

namespace lgrass {
namespace detail {
namespace {

// A file is read again to find the line of an edge. A pipe cannot be, so it keeps this many.
constexpr std::size_t kLinesKeptOfPipe = 2'000'000;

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
      return restated(error, path_, found == lines.end() ? 0 : found->line, labels[error.u()],
                      labels[error.v()]);
    };
    if (!can_read_again_) return restate(labels_, lines_);
    return in_file(path_, [&] {
      FileInfo info;
      info.path = path_;
      const ParsedGraph again = parse_graph(open_file(path_, {}), options_, ~std::size_t{0}, info);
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

InputError restated(const EdgeError& error, const std::string& path, std::uint64_t line,
                    const std::string& u, const std::string& v) {
  return {display_name(path), line, error.code(),
          "edge (" + printable(u) + ", " + printable(v) + ") " + error.problem_wording()};
}

GraphFile read_graph_from(OpenedFile file, const std::string& path, const ReadOptions& options) {
  return in_file(path, [&] {
    GraphFile read;
    read.info.path = path;
    const bool is_regular = file.is_regular;
    ParsedGraph parsed =
        parse_graph(std::move(file), options, is_regular ? 0 : kLinesKeptOfPipe, read.info);
    read.locate = Locator(path, options, is_regular, is_regular ? Labels() : parsed.labels,
                          std::move(parsed.lines));
    read.labels = std::move(parsed.labels);
    read.netlist = parsed.netlist;
    try {
      read.graph = assemble(std::move(parsed.entries), options.graph);
    } catch (const EdgeError& error) {
      throw read.locate(error);
    } catch (const InputError& error) {
      throw error.in_file(display_name(path));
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

std::string FileInfo::describe_format() const {
  std::vector<std::string> details = containers;
  if (!member.empty()) details.push_back(detail::printable(member));
  if (encoding != "UTF-8") details.push_back(encoding);
  std::string text = to_string(format);
  const char* separator = " (";
  for (const std::string& detail : details) text += std::exchange(separator, ", ") + detail;
  return details.empty() ? text : text + ")";
}

std::string GraphFile::describe() const {
  return "read " + detail::display_name(info.path) + " as " + info.describe_format() + ": " +
         counted(graph.node_count(), "node") + ", " + counted(graph.edge_count(), "edge");
}

std::vector<Message> GraphFile::messages() const {
  std::vector<Message> all = info.messages;
  for (Message& message : graph.summary().messages()) {
    // A netlist's repeats and loops are resistors in parallel, and shorted ones.
    if (netlist) message.severity = Severity::note;
    all.push_back(std::move(message));
  }
  return all;
}

std::vector<std::string> GraphFile::notes() const {
  std::vector<std::string> all = info.notes;
  for (std::string& line : graph.summary().describe()) all.push_back(std::move(line));
  return all;
}

std::vector<std::string> GraphFile::warnings() const {
  std::vector<std::string> all = info.warnings;
  if (netlist) return all;
  for (std::string& line : graph.summary().warnings()) all.push_back(std::move(line));
  return all;
}

void FileInfo::warn(const std::string& note) {
  detail::add_warning(*this, MessageCode::other, note);
}

Netlist read_netlist(const std::string& path, const ReadOptions& options) {
  ReadOptions as_netlist = options;
  as_netlist.format = Format::spice;
  return *read_graph(path, as_netlist).netlist;
}

}  // namespace lgrass
