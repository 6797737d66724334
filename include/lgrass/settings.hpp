// Every option by its name, for interfaces that have keywords in place of structs.
#pragma once

#include "lgrass/choices.hpp"
#include "lgrass/quality.hpp"
#include "lgrass/resistance.hpp"

namespace lgrass {

struct Settings {
  ReadOptions read;
  WriteOptions write;
  Options sparsify;
  SolveOptions solve;
  QualityOptions quality;
  ResistanceOptions resistance;
  EmbedOptions embed;

  /// Calls visit(field) for each field that the name stands for. False if there is none.
  template <class Visit>
  bool visit(std::string_view name, const Visit& visit) {
    const auto row = [&](std::string_view own, auto&... fields) {
      if (own == name) (visit(fields), ...);
      return own == name;
    };
    GraphOptions& graph = read.graph;
    return row("format", read.format, write.format) || row("columns", read.columns) ||
           row("header", read.header) || row("delimiter", read.delimiter) ||
           row("decimal", read.decimal) || row("comments", read.comments) ||
           row("weight", read.weight) || row("encoding", read.encoding) ||
           row("member", read.member) || row("symmetrize", graph.symmetrize) ||
           row("negative", graph.negative) || row("missing_weight", graph.missing_weight) ||
           row("reading", graph.reading) || row("mirror", graph.mirror) ||
           row("invert_weights", graph.invert_weights) || row("rule", sparsify.rule, solve.rule) ||
           row("extra_edges", sparsify.extra_edges, solve.extra_edges) ||
           row("keep", sparsify.keep, solve.keep) || row("condition", sparsify.condition) ||
           row("algorithm", sparsify.algorithm) ||
           row("backend", sparsify.backend, solve.backend, resistance.backend, embed.backend) ||
           row("device", sparsify.device, solve.device, resistance.device, embed.device) ||
           row("cuda_min_edges", sparsify.cuda_min_edges, solve.cuda_min_edges,
               resistance.cuda_min_edges, embed.cuda_min_edges) ||
           row("method", solve.method) ||
           row("tolerance", solve.tolerance, resistance.tolerance, embed.tolerance) ||
           row("max_iterations", solve.max_iterations, embed.max_iterations) ||
           row("definite", solve.definite) || row("epsilon", resistance.epsilon) ||
           row("dimensions", embed.dimensions) || row("clusters", embed.clusters) ||
           row("laplacian", embed.laplacian) ||
           row("seed", sparsify.seed, solve.seed, quality.seed, resistance.seed, embed.seed) ||
           row("threads", graph.threads, write.threads, sparsify.threads, solve.threads,
               quality.threads, resistance.threads, embed.threads);
  }
};

/// The type of a field's values, whether or not it is optional.
template <class Field>
using ValueOf = typename decltype(std::optional(std::declval<std::decay_t<Field>>()))::value_type;

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::Settings, &lgrass::Settings::read, &lgrass::Settings::write,
               &lgrass::Settings::sparsify, &lgrass::Settings::solve, &lgrass::Settings::quality,
               &lgrass::Settings::resistance);
