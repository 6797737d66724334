#pragma once

#include "cli/json.hpp"
#include "lgrass/io.hpp"

namespace lgrass::cli {

/// Where a command's results go, as its flags say.
struct Destinations {
  std::string result = "-";
  std::optional<std::string> report;
  bool quiet = false;
};

/// A result and its optional report. They are opened before the work, so that a bad name is refused
/// early, and neither is committed until both are whole.
class Outputs {
 public:
  /// Without a format, the result's name must not promise one that is not written.
  explicit Outputs(const Destinations& destinations, Format format = Format::automatic);

  OutputFile& result() { return result_; }
  void write_graph(const GraphFile& source, Span<const EdgeId> edges, WriteOptions options);
  void commit(const Json& report = {});
  /// After write_graph(): "wrote WHAT as FORMAT", and the writer's notes.
  void say_written(const std::string& what) const;

 private:
  bool quiet_;
  OutputFile result_;
  std::optional<OutputFile> report_;
  WriteSummary written_;
};

}  // namespace lgrass::cli
