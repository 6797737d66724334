#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lgrass/detail/unpacking.hpp"
#include "lgrass/graph.hpp"

namespace lgrass {

/// docs/formats.md describes each.
enum class Format {
  /// Reading: by the content. Writing: by the output's name, and otherwise like the input.
  automatic,
  /// Matrix Market. Written as a symmetric adjacency matrix.
  mtx,
  /// Matrix Market with each edge in both directions, as the contest's programs need it.
  contest,
  /// Matrix Market, written as the Laplacian plus the excess of the input's diagonal.
  laplacian,
  edges,
  csv,
  /// An edge list without weights: the contest's result format.
  pairs,
  metis,
  dimacs,
  /// A power-grid netlist, read as its graph of conductances. It is not written.
  spice,
  /// Matrix Market, written as to_csr() gives it: with the signs and the diagonal of the input.
  matrix,
  /// Cytoscape's simple interaction format. It is not written.
  sif,
  /// What scipy.sparse.save_npz writes. Written as to_csr() gives it.
  npz,
  /// These two are not written.
  graphml,
  gml,
};

const char* to_string(Format format);
std::vector<Format> readable_formats();
std::vector<Format> writable_formats();

inline constexpr std::size_t kMaxLineBytes = std::size_t{1} << 28;
inline constexpr std::uint64_t kMaxUnpackedBytes = std::uint64_t{1} << 38;
/// A matrix may have this many nodes more than twice its entries.
inline constexpr std::size_t kMaxUnusedNodes = 10'000'000;

/// The user's names for the nodes.
class Labels {
 public:
  /// 1, 2, 3 and so on.
  Labels() = default;

  /// Names the next node.
  void push_back(std::string_view label);
  bool are_numbers_from_one() const { return ends_.empty(); }
  std::string operator[](NodeId node) const;
  void append_to(std::string& text, NodeId node) const;

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

struct ReadOptions {
  Format format = Format::automatic;
  GraphOptions graph;

  /// Of an edge list: source, target and optionally weight, each a name or a number from 1.
  std::vector<std::string> columns;
  /// Whether the first row of an edge list is a header.
  std::optional<bool> header;
  /// A space stands for any run of spaces and tabs.
  std::optional<char> delimiter;
  /// '.' or ','. The other one may then group thousands.
  std::optional<char> decimal;

  /// Any name that iconv knows. By default UTF-8, UTF-16 and Windows-1252 are told apart.
  std::string encoding;
  /// Which file of an archive to read.
  std::string member;
  std::uint64_t max_unpacked_bytes = kMaxUnpackedBytes;
  /// Called now and then with the share that has been read, if the size is known.
  std::function<void(double)> progress;
  /// Whether an edge list's lines that start with # or % are comments. By default they are, unless
  /// labels start so too.
  std::optional<bool> comments = std::nullopt;
  /// Which attribute of GraphML's or GML's edges is the weight. By default it is "weight".
  std::string weight = {};
};

/// What reading found out about a file.
struct FileInfo {
  std::string path;
  Format format = Format::automatic;
  /// From the outside in, such as "gzip", "tar".
  std::vector<std::string> containers;
  /// The file that was taken from an archive.
  std::string member;
  std::string encoding = "UTF-8";
  /// Of an edge list.
  char delimiter = ' ';
  /// Sentences on each further choice that was made.
  std::vector<std::string> notes;
  /// Those of the notes where something was guessed, or left out.
  std::vector<std::string> warnings = {};
  /// The notes, with their codes.
  std::vector<Message> messages = {};

  /// Adds to all three.
  void warn(const std::string& note);
  /// Such as "csv (gzip, UTF-16LE)".
  std::string describe_format() const;
};

struct Netlist;

struct GraphFile {
  Graph graph;
  Labels labels;
  FileInfo info;
  /// The whole circuit, if the file was a netlist: see lgrass/netlist.hpp.
  std::shared_ptr<const Netlist> netlist;
  /// Restates an error about one of the graph's edges with the file, the line and the labels.
  std::function<InputError(const EdgeError&)> locate;

  /// Such as "read g.csv.gz as csv (gzip): 4 nodes, 5 edges".
  std::string describe() const;
  /// The choices that reading made, and the rules that applied.
  std::vector<Message> messages() const;
  std::vector<std::string> notes() const;
  /// Those of them that a user should not miss.
  std::vector<std::string> warnings() const;
};

/// "-" is standard input. Throws InputError, with the file, the line and the cause.
GraphFile read_graph(const std::string& path, const ReadOptions& options = {});

/// A file that appears whole or not at all: a regular file is replaced only by commit(). "-" is
/// standard output; pipes and devices are written as they are. A name that ends in .gz, .bz2, .xz
/// or .zst is compressed. Throws OutputError.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  const std::string& path() const { return path_; }
  void write(std::string_view bytes);
  /// Gets everything onto the disk, so that several files can be finished before any is committed.
  void finish();
  void commit();

 private:
  struct State;
  std::string path_;
  std::unique_ptr<State> state_;
};

/// Throws OptionError for a name such as x.xlsx, which promises a format that is not written. The
/// writers do so too, unless they are given a format.
void check_output_name(const std::string& path);

struct WriteOptions {
  Format format = Format::automatic;
  int threads = 0;
  /// Called now and then with the share that has been written.
  std::function<void(double)> progress;
  /// New weights for the edges that are written, such as Result::weights. It may be empty.
  Span<const double> weights = {};
};

struct WriteSummary {
  Format format = Format::automatic;
  /// Sentences on what the format could not hold as it was.
  std::vector<std::string> notes;
  /// The notes, with their codes.
  std::vector<Message> messages = {};
};

/// Writes the given edges of a graph, each at most once. Lists keep their order.
WriteSummary write_graph(OutputFile& output, const GraphFile& source, Span<const EdgeId> edges,
                         const WriteOptions& options = {});
/// The same, and commits the file.
WriteSummary write_graph(const std::string& path, const GraphFile& source, Span<const EdgeId> edges,
                         const WriteOptions& options = {});

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::WriteSummary, &lgrass::WriteSummary::format, &lgrass::WriteSummary::notes);
LGRASS_UNPACKS(lgrass::FileInfo, &lgrass::FileInfo::path, &lgrass::FileInfo::format,
               &lgrass::FileInfo::containers, &lgrass::FileInfo::member,
               &lgrass::FileInfo::encoding, &lgrass::FileInfo::delimiter, &lgrass::FileInfo::notes,
               &lgrass::FileInfo::warnings);
