// A file is read whole if that fits, and otherwise in passes. The first pass counts what the choice
// needs, so a limit is never passed on the way to finding out.
#include "host/passes/file_passes.hpp"

#include <filesystem>

#include "host/io/bytes/repeatable_file.hpp"
#include "host/io/entries/entry_stream.hpp"
#include "host/io/formats/parse.hpp"
#include "host/io/read.hpp"
#include "host/passes/pass_sequence.hpp"

namespace lgrass::detail {
namespace {

constexpr double kProgressOfReading = 0.6;

Streamed sparsify_whole(FunctionRef<GraphFile()> read, const Options& options) {
  Streamed whole;
  {
    const ProgressPart part(0, kProgressOfReading);
    whole.sample = read();
  }
  const ProgressPart part(kProgressOfReading, 1);
  try {
    whole.result = sparsify(whole.sample.graph, options);
  } catch (const EdgeError& error) {
    throw whole.sample.locate(error);
  }
  whole.edges = whole.sample.graph.edge_count();
  return whole;
}

class FilePasses {
 public:
  FilePasses(const std::string& path, const Options& options, const ReadOptions& reading,
             std::size_t memory)
      : path_(path),
        options_(options),
        reading_(reading),
        sequence_(options, reading.graph, memory, 0),
        file_(path) {}

  Streamed run(bool may_fit) {
    try {
      return run_passes(may_fit);
    } catch (const EdgeError& error) {
      throw located(error);
    } catch (const InputError& error) {
      check_unchanged();
      if (!error.file().empty()) throw;
      throw error.in_file(display_name(path_));
    } catch (const ParseError&) {
      check_unchanged();
      throw;
    }
  }

 private:
  Streamed run_passes(bool may_fit) {
    ParsedGraph parsed;
    while (!sequence_.is_done()) {
      const ProgressPart part = sequence_.progress_part();
      Pass pass(sequence_.plan());
      const bool had_sorted_numbers = !stream_.sorted_numbers().empty();
      parsed = parse(0, [&](Span<Edge> block, const ParsedGraph& so_far) {
        sequence_.memory().set_aside(stream_.label_bytes());
        pass.take(sequence_.team(), {so_far.entries.is_matrix, so_far.entries.weighted}, block,
                  [&](std::size_t nodes) { sequence_.memory().check_nodes(nodes); });
      });
      pass.finish(sequence_.team());
      if (sequence_.is_first()) {
        const std::size_t nodes = parsed.entries.nodes;
        if (may_fit && sequence_.memory().fits_whole(nodes, pass.tally.entries)) break;
        sequence_.memory().check_nodes(nodes);
        // Labels such as 7 and 7.0 have proved to be one node, or weights have begun late.
        if (nodes < pass.nodes() || parsed.entries.weighted != pass.traits.weighted) {
          sequence_.start_again(parsed.entries.weighted);
          continue;
        }
        pass.renumber(had_sorted_numbers ? Span<const NodeId>() : stream_.sorted_numbers(), nodes);
      }
      sequence_.take(std::move(pass));
    }
    if (!sequence_.is_done()) {
      return sparsify_whole(
          [&] { return read_graph_from(file_.open(reading_.progress), path_, reading_); },
          options_);
    }
    Streamed streamed = sequence_.result();
    streamed.sample.labels = std::move(parsed.labels);
    streamed.sample.info = info_;
    return streamed;
  }

  ParsedGraph parse(std::size_t lines_wanted, decltype(EntryStream::take) take) {
    stream_.take = std::move(take);
    info_ = {};
    info_.path = path_;
    ParsedGraph parsed =
        parse_graph(file_.open(reading_.progress), reading_, lines_wanted, info_, &stream_);
    check_unchanged();
    return parsed;
  }

  void check_unchanged() const {
    if (file_.has_changed()) throw ParseError{0, "changed while it was read in passes"};
  }

  // One more pass finds the line. It numbers the nodes as the pass that failed did.
  InputError located(const EdgeError& error) {
    const bool is_sorted = !stream_.sorted_numbers().empty();
    std::uint64_t line = 0;
    const ParsedGraph parsed = parse(SIZE_MAX, [&](Span<Edge> block, const ParsedGraph& so_far) {
      for (std::size_t i = 0; i < block.size() && line == 0; ++i) {
        if (Entry::key_of(block[i].u, block[i].v) == Entry::key_of(error.u(), error.v()))
          line = so_far.lines[i].line;
      }
    });
    const std::vector<NodeId>& sorted = stream_.sorted_numbers();
    const auto label = [&](NodeId node) {
      return parsed.labels[is_sorted || sorted.empty() ? node : sorted[node]];
    };
    return restated(error, path_, line, label(error.u()), label(error.v()));
  }

  const std::string& path_;
  const Options& options_;
  const ReadOptions& reading_;
  PassSequence sequence_;
  RepeatableFile file_;
  EntryStream stream_;
  FileInfo info_;
};

Streamed in_passes(const std::string& path, const Options& options, const ReadOptions& reading,
                   std::size_t memory, bool may_fit) {
  return in_file(path, [&] { return FilePasses(path, options, reading, memory).run(may_fit); });
}

}  // namespace

Streamed sparsify_within(const std::string& path, const Options& given,
                         const ReadOptions& given_reading, std::size_t memory) {
  Options options = given;
  options.rule = Rule::reweighted;
  options.hooks = {};
  ReadOptions reading = given_reading;
  reading.progress = [&given_reading](double share) {
    report_progress(share);
    if (given_reading.progress) given_reading.progress(share);
  };
  std::error_code is_no_file;
  const std::uintmax_t size = path == "-" ? 0 : std::filesystem::file_size(path, is_no_file);
  // The default limit is against files that unpack without end, and a plain file is only as large
  // as it is.
  if (!is_no_file && reading.max_unpacked_bytes == kMaxUnpackedBytes)
    reading.max_unpacked_bytes = std::max<std::uint64_t>(kMaxUnpackedBytes, size);
  const auto whole = [&] {
    return sparsify_whole([&] { return read_graph(path, reading); }, options);
  };
  if (memory > 0) {
    try {
      return in_passes(path, options, reading, memory, true);
    } catch (const CannotStream& refusal) {
      throw InputError(display_name(path), 0, Code::file_format,
                       std::string("is read as ") + to_string(refusal.format) + ", and " +
                           mention(OptionId::memory) + " takes only Matrix Market and edge lists");
    }
  }

  if (is_no_file || size == 0 || options.condition) {
    try {
      return whole();
    } catch (const ResourceError& error) {
      throw ResourceError(error.message().wording + "; with a budget and " +
                          mention(OptionId::memory) + ", it is read in passes");
    }
  }
  // A graph takes at least twice the memory that its text does, so a larger one is not even tried.
  std::exception_ptr too_large;
  try {
    if (size < MemoryPlan(0, options).limit() / 2) return whole();
  } catch (const ResourceError&) {
    too_large = std::current_exception();
  }
  try {
    return in_passes(path, options, reading, 0, too_large == nullptr);
  } catch (const CannotStream&) {
    if (too_large) std::rethrow_exception(too_large);
    return whole();
  }
}

}  // namespace lgrass::detail
