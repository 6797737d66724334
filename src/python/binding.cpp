// The C++ API, as thinly as it will go. The package in lgrass/ speaks SciPy and NetworkX on top.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <numeric>

#include "lgrass/matrix.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/settings.hpp"
#include "lgrass/snapshot.hpp"
#include "lgrass/threads.hpp"
#include "python/arrays.hpp"
#include "python/gil.hpp"
#include "python/messages.hpp"
#include "python/options.hpp"
#include "python/passes.hpp"
#include "python/solver.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace lgrass {
namespace {

template <class Index>
Graph from_csr(const Input<Index>& offsets, const Input<Index>& indices,
               const Input<double>& values, const Settings& options) {
  const auto entries =
      offsets.size() > 0 ? static_cast<std::size_t>(offsets(offsets.size() - 1)) : ~std::size_t{0};
  if (entries > std::min(indices.size(), values.size()))
    throw InputError("the CSR offsets do not fit its arrays");
  return Graph::from_csr(offsets.size() - 1, offsets.data(), indices.data(), values.data(),
                         options.read.graph);
}

Graph from_edges(std::size_t nodes, const Input<NodeId>& sources, const Input<NodeId>& targets,
                 const std::optional<Input<double>>& weights, const Settings& options) {
  return Graph::from_arrays(nodes, span_of(sources), span_of(targets),
                            weights ? std::optional(span_of(*weights)) : std::nullopt,
                            options.read.graph);
}

// -1 where there is no such edge. A search among a node's neighbours is far shorter than
// find_edge().
std::vector<std::int64_t> find_edges(const Graph& graph, Span<const NodeId> sources,
                                     Span<const NodeId> targets) {
  std::vector<std::int64_t> first_edge(graph.node_count() + 1);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const Span<const NodeId> around = graph.neighbours(node);
    first_edge[node + 1] =
        first_edge[node] + (std::lower_bound(around.begin(), around.end(), node) - around.begin());
  }
  std::vector<std::int64_t> ids(sources.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (i % 4096 == 0) HookScope::poll();
    const auto [u, v] = std::minmax(sources[i], targets[i]);
    const Span<const NodeId> around = graph.neighbours(v);
    const NodeId* const found = std::lower_bound(around.begin(), around.end(), u);
    ids[i] = found != around.end() && *found == u ? first_edge[v] + (found - around.begin()) : -1;
  }
  return ids;
}

// Without a file behind it, a matrix is written with its signs and its diagonal.
GraphFile file_of(const Graph& graph, const std::vector<std::string>& labels, bool is_list) {
  GraphFile file;
  file.graph = graph;
  for (const std::string& label : labels) file.labels.push_back(label);
  file.info.format = is_list ? Format::edges : Format::matrix;
  return file;
}

std::vector<Message> write_file(const std::string& path, const GraphFile& file,
                                const Settings& options) {
  std::vector<EdgeId> edges(file.graph.edge_count());
  std::iota(edges.begin(), edges.end(), 0);
  return write_graph(path, file, edges, options.write).messages;
}

void bind_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def_prop_ro("nodes", &Graph::node_count)
      .def_prop_ro("edges", &Graph::edge_count)
      .def("is_same",
           [](const Graph& graph, const Graph& other) { return &graph.data() == &other.data(); })
      .def("find_edges",
           [](const Graph& graph, const Input<NodeId>& sources, const Input<NodeId>& targets) {
             return to_numpy(without_gil(
                 [&] { return find_edges(graph, span_of(sources), span_of(targets)); }));
           })
      .def_prop_ro("notes", [](const Graph& graph) { return notes_of(graph.summary().messages()); })
      .def(
          "csr",
          [](const Graph& graph, const std::optional<Input<EdgeId>>& edges) {
            CsrMatrix arrays = without_gil([&] {
              return to_csr(graph, edges ? std::optional(span_of(*edges)) : std::nullopt);
            });
            return nb::make_tuple(to_numpy(std::move(arrays.values)),
                                  to_numpy(std::move(arrays.indices)),
                                  to_numpy(std::move(arrays.offsets)), notes_of(arrays.messages));
          },
          "edges"_a.none())
      .def("with_weights",
           [](const Graph& graph, const Input<EdgeId>& edges, const Input<double>& weights) {
             return without_gil(
                 [&] { return graph.with_weights(span_of(edges), span_of(weights)); });
           })
      .def("weights",
           [](const Graph& graph) {
             std::vector<double> weights(graph.edge_count());
             for (EdgeId id = 0; id < weights.size(); ++id) weights[id] = graph.edge(id).weight;
             return to_numpy(std::move(weights));
           })
      .def("ends", [](const Graph& graph) {
        std::vector<NodeId> ends(2 * graph.edge_count());
        for (std::size_t id = 0; id < graph.edge_count(); ++id) {
          const Edge edge = graph.edge(static_cast<EdgeId>(id));
          ends[2 * id] = edge.u;
          ends[2 * id + 1] = edge.v;
        }
        return to_numpy(std::move(ends)).cast().attr("reshape")(-1, 2);
      });
  module.def("from_csr", from_csr<std::int32_t>, WithoutGil());
  module.def("from_csr", from_csr<std::int64_t>, WithoutGil());
  module.def("from_edges", from_edges, "nodes"_a, "sources"_a, "targets"_a, "weights"_a.none(),
             "options"_a, WithoutGil());

  nb::class_<GraphFile>(module, "GraphFile")
      .def_ro("graph", &GraphFile::graph)
      .def("snapshot",
           [](const GraphFile& file) {
             const std::string bytes = without_gil([&] { return snapshot(file); });
             return nb::bytes(bytes.data(), bytes.size());
           })
      .def_prop_ro("format", [](const GraphFile& file) { return to_string(file.info.format); })
      .def_prop_ro("is_netlist", [](const GraphFile& file) { return file.netlist != nullptr; })
      .def_prop_ro("notes", [](const GraphFile& file) { return notes_of(file.messages()); })
      .def_prop_ro("was_read", [](const GraphFile& file) { return !file.info.path.empty(); })
      .def("labels", [](const GraphFile& file) {
        std::vector<std::string> labels(file.graph.node_count());
        for (NodeId node = 0; node < labels.size(); ++node) labels[node] = file.labels[node];
        return strings_of(labels);
      });
  module.def("read", [](const nb::bytes& name, const Settings& options) {
    const std::string path(name.c_str(), name.size());
    return without_gil([&] { return read_graph(path, options.read); });
  });
  module.def("restore", [](const nb::bytes& bytes) {
    const std::string_view view(bytes.c_str(), bytes.size());
    return without_gil([&] { return restore(view); });
  });
  module.def("file_of", file_of, WithoutGil());
  module.def("write", [](const nb::bytes& name, const GraphFile& file, const Settings& options) {
    const std::string path(name.c_str(), name.size());
    return notes_of(without_gil([&] { return write_file(path, file, options); }));
  });
  module.def("match_sparsifier", match_sparsifier, WithoutGil());
}

void bind_results(nb::module_& module) {
  nb::class_<Result>(module, "Result")
      .def_prop_ro("tree_edges", [](const Result& of) { return to_numpy(of.tree_edges).cast(); })
      .def_prop_ro("kept_edges", [](const Result& of) { return to_numpy(of.kept_edges()).cast(); })
      .def_prop_ro("weights", [](const Result& of) { return to_numpy(of.weights).cast(); })
      .def_ro("components", &Result::components)
      .def_ro("condition", &Result::condition)
      .def_ro("threads", &Result::threads)
      .def_prop_ro("backend", [](const Result& result) { return to_string(result.backend); })
      .def_prop_ro("on_gpu",
                   [](const Result& of) { return of.device.value_or(DeviceUsage()).parts; })
      .def_prop_ro("time_ms",
                   [](const Result& result) {
                     const auto [eff, mst, lca, res, mark, all] = result.time_ms;
                     return nb::make_tuple(eff, mst, lca, res, mark, all);
                   })
      .def_prop_ro("notes", [](const Result& result) { return notes_of(result.messages); });
  module.def(
      "sparsify",
      [](const Graph& graph, const Settings& options) { return sparsify(graph, options.sparsify); },
      WithoutGil());

  module.def("quality", [](const Graph& graph, const Graph& sparsifier, const Settings& options) {
    const Quality found = without_gil([&] { return quality(graph, sparsifier, options.quality); });
    return nb::make_tuple(found.edges, found.kept_edges, found.components,
                          found.components_preserved, found.condition, found.iterations,
                          found.tree_stretch, found.factor_nonzeros, found.least, found.greatest,
                          notes_of(found.messages));
  });

  module.def(
      "resistances",
      [](const Graph& graph, const std::optional<Input<NodeId>>& ends, const Settings& options) {
        std::vector<NodePair> pairs(ends ? ends->size() / 2 : 0);
        for (std::size_t i = 0; i < pairs.size(); ++i)
          pairs[i] = {ends->data()[2 * i], ends->data()[2 * i + 1]};
        Resistances found = without_gil([&] {
          return ends ? resistances(graph, pairs, options.resistance)
                      : edge_resistances(graph, options.resistance);
        });
        return nb::make_tuple(to_numpy(std::move(found.values)), notes_of(found.messages));
      },
      "graph"_a, "ends"_a.none(), "options"_a);

  // The dict has the fields of the package's Embedding.
  module.def("embed", [](const Graph& graph, const Settings& options) {
    Embedding found = without_gil([&] { return embed(graph, options.embed); });
    const nb::handle dict_of(&PyDict_Type);
    return dict_of(
        "vectors"_a = to_numpy(std::move(found.vectors)),
        "eigenvalues"_a = to_numpy(found.eigenvalues), "residuals"_a = to_numpy(found.residuals),
        "clusters"_a = to_numpy(std::move(found.clusters)), "converged"_a = found.converged,
        "method"_a = found.method, "iterations"_a = found.iterations, "error"_a = found.error,
        "in_doubt"_a = found.is_in_doubt, "notes"_a = notes_of(found.messages),
        "backend"_a = to_string(found.backend),
        "time_ms"_a = dict_of("setup"_a = found.setup_ms, "solve"_a = found.solve_ms));
  });
}

}  // namespace
}  // namespace lgrass

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro declares it.
NB_MODULE(_lgrass, module) {
  module.attr("version") = LGRASS_VERSION;
  module.def("release_threads", lgrass::release_threads);
  lgrass::bind_messages(module);
  lgrass::bind_options(module);
  lgrass::bind_graph(module);
  lgrass::bind_results(module);
  lgrass::bind_passes(module);
  lgrass::bind_solver(module);
}
