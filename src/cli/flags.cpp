#include "cli/flags.hpp"

namespace lgrass::cli {

void add_threads_flag(Command& command, int& threads) {
  command.option("--threads", "N", into_whole<int>(threads, 1, kMaxThreads),
                 "The most threads to use. Default: OMP_NUM_THREADS, or the cores allowed");
}

void add_seed_flag(Command& command, std::uint64_t& seed) {
  command.option("--seed", "S", into_whole<std::uint64_t>(seed),
                 "For the random choices. Default: 1");
}

void add_budget_flags(Command& command, std::optional<std::size_t>& extra_edges,
                      std::optional<double>& keep) {
  command.option("--extra-edges", "K", into_whole<std::size_t>(extra_edges),
                 "Keep exactly K edges beside the tree");
  command.option("--keep", "FRACTION", into_real(keep, 0, 1),
                 "Keep this share of all the edges; the tree is always kept");
  command.exclude_each_other("--extra-edges", "--keep");
}

void add_device_flags(Command& command, int& device, std::size_t& cuda_min_edges) {
  command.option("--device", "N", into_whole<int>(device), "Which GPU to use. Default: 0");
  command.option("--cuda-min-edges", "N", into_whole<std::size_t>(cuda_min_edges),
                 "The size from which auto uses the GPU. Default: by a model of the costs");
}

void add_output_flags(Command& command, std::string& path, Format& format) {
  command.option("-o,--output", "FILE", into_text(path),
                 "Where to write. Default: standard output. .gz, .bz2, .xz and .zst compress");
  Choices<Format> writable;
  for (const Format each : writable_formats()) writable.push_back({each, to_string(each)});
  command.choice("--to", writable, format,
                 "Default: by the output's name, otherwise like the input");
}

void add_read_flags(Command& command, ReadOptions& options) {
  command.group("Reading");
  const Choices<bool> yes_or_no{{true, "yes"}, {false, "no"}};
  command.choice("--from", choices(Format()), options.format, "Default: by the content");
  command.choice("--symmetrize", choices(Symmetrize()), options.graph.symmetrize,
                 "How to combine a pair that is given in both directions");
  command.choice("--negative", choices(Negative()), options.graph.negative,
                 "What to do with negative weights");
  command.option("--missing-weight", "W", into_real(options.graph.missing_weight),
                 "The weight of an edge that lacks one; 0 leaves it out");
  command.flag("--invert-weights", options.graph.invert_weights,
               "The weights are resistances or lengths, so a large one is a weak edge");
  command.choice("--reading", choices(Reading()), options.graph.reading,
                 "Whether a matrix's diagonal is its own, or a graph's self-loops");
  command.flag("--mirror", options.graph.mirror,
               "A 'general' file with one triangle stands for the symmetric matrix");
  command.list(
      "--columns", "SOURCE,TARGET[,WEIGHT]",
      [&options](const std::string& column) { options.columns.push_back(column); },
      "An edge list's columns, by name or by number from 1");
  command.choice("--header", yes_or_no, options.header,
                 "Whether an edge list's first row is a header");
  command.choice("--delimiter", delimiters(), options.delimiter,
                 "What separates an edge list's fields");
  command.choice("--decimal", decimal_marks(), options.decimal,
                 "The decimal mark of an edge list's weights");
  command.choice("--comments", yes_or_no, options.comments,
                 "Whether an edge list's lines that start with # or % are comments");
  command.option("--weight", "NAME", into_text(options.weight),
                 "The attribute that weighs GraphML's or GML's edges. Default: weight");
  command.option("--encoding", "NAME", into_text(options.encoding),
                 "Default: UTF-8, UTF-16 or Windows-1252, by the content");
  command.option("--member", "NAME", into_text(options.member), "Which file of an archive to read");
}

}  // namespace lgrass::cli
