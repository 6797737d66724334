// The C++ API, as thinly as it will go. The package in lgrass/ speaks SciPy and NetworkX on top.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lgrass/matrix.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/quality.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/threads.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace lgrass {
namespace {

template <class T>
using Input = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T>
using Output = nb::ndarray<nb::numpy, T, nb::ndim<1>>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

template <class T>
Span<const T> span_of(const Input<T>& array) {
  return {array.data(), array.size()};
}

// NumPy takes the container over, so nothing is copied.
template <class Container>
auto to_numpy(Container values) {
  auto owned = std::make_unique<Container>(std::move(values));
  const nb::capsule owner(owned.get(),
                          [](void* held) noexcept { delete static_cast<Container*>(held); });
  Container& kept = *owned.release();
  return Output<std::remove_reference_t<decltype(kept[0])>>(kept.data(), {kept.size()}, owner);
}

template <class Body>
auto without_gil(const Body& body) {
  const nb::gil_scoped_release released;
  return body();
}

// A file's bytes may be in a message or a name, and need not be UTF-8.
nb::object text_of(std::string_view bytes) {
  return nb::steal(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

nb::list texts_of(const std::vector<std::string>& all) {
  nb::list texts;
  for (const std::string& bytes : all) texts.append(text_of(bytes));
  return texts;
}

void translate(const std::exception_ptr& thrown, void* edge_error) {
  const auto raise = [&](PyObject* kind, const Error& error) {
    PyErr_SetObject(kind, text_of(error.what()).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const EdgeError& error) {
    PyErr_SetObject(static_cast<PyObject*>(edge_error),
                    nb::make_tuple(error.u(), error.v(), error.problem()).ptr());
  } catch (const InputError& error) {
    raise(PyExc_ValueError, error);
  } catch (const OptionError& error) {
    raise(PyExc_ValueError, error);
  } catch (const ResourceError& error) {
    raise(PyExc_MemoryError, error);
  } catch (const Error& error) {
    raise(PyExc_RuntimeError, error);
  }
}

template <class Enum>
void bind_enum(nb::module_& module, const char* name,
               std::initializer_list<std::pair<const char*, Enum>> values) {
  nb::enum_<Enum> bound(module, name);
  for (const auto& [word, value] : values) bound.value(word, value);
}

#define LGRASS_FIELD(Class, field) def_rw(#field, &Class::field, "value"_a.none())

void bind_options(nb::module_& module) {
  bind_enum<Rule>(
      module, "Rule",
      {{"contest", Rule::contest}, {"refined", Rule::refined}, {"reweighted", Rule::reweighted}});
  bind_enum<Method>(module, "Method",
                    {{"auto", Method::automatic},
                     {"multilevel", Method::multilevel},
                     {"direct", Method::direct},
                     {"diagonal", Method::diagonal},
                     {"sparsifier", Method::sparsifier}});
  bind_enum<Algorithm>(module, "Algorithm",
                       {{"baseline", Algorithm::baseline},
                        {"basic", Algorithm::basic},
                        {"parallel", Algorithm::parallel},
                        {"fast", Algorithm::fast}});
  bind_enum<Backend>(
      module, "Backend",
      {{"cpu", Backend::cpu}, {"cuda", Backend::cuda}, {"auto", Backend::automatic}});
  bind_enum<Symmetrize>(module, "Symmetrize",
                        {{"refuse", Symmetrize::refuse},
                         {"sum", Symmetrize::sum},
                         {"mean", Symmetrize::mean},
                         {"max", Symmetrize::max}});
  bind_enum<Negative>(
      module, "Negative",
      {{"auto", Negative::automatic}, {"abs", Negative::abs}, {"drop", Negative::drop}});
  bind_enum<Reading>(
      module, "Reading",
      {{"auto", Reading::automatic}, {"matrix", Reading::matrix}, {"graph", Reading::graph}});
  nb::enum_<Format> formats(module, "Format");
  formats.value(to_string(Format::automatic), Format::automatic);
  for (const Format format : readable_formats()) formats.value(to_string(format), format);

  nb::class_<GraphOptions>(module, "GraphOptions")
      .def(nb::init<>())
      .LGRASS_FIELD(GraphOptions, symmetrize)
      .LGRASS_FIELD(GraphOptions, negative)
      .LGRASS_FIELD(GraphOptions, missing_weight)
      .LGRASS_FIELD(GraphOptions, reading)
      .LGRASS_FIELD(GraphOptions, mirror)
      .LGRASS_FIELD(GraphOptions, invert_weights)
      .LGRASS_FIELD(GraphOptions, threads);
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .LGRASS_FIELD(ReadOptions, format)
      .LGRASS_FIELD(ReadOptions, graph)
      .LGRASS_FIELD(ReadOptions, columns)
      .LGRASS_FIELD(ReadOptions, header)
      .LGRASS_FIELD(ReadOptions, delimiter)
      .LGRASS_FIELD(ReadOptions, decimal)
      .LGRASS_FIELD(ReadOptions, comments)
      .LGRASS_FIELD(ReadOptions, weight)
      .LGRASS_FIELD(ReadOptions, encoding)
      .LGRASS_FIELD(ReadOptions, member);
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .LGRASS_FIELD(Options, rule)
      .LGRASS_FIELD(Options, algorithm)
      .LGRASS_FIELD(Options, threads)
      .LGRASS_FIELD(Options, extra_edges)
      .LGRASS_FIELD(Options, keep)
      .LGRASS_FIELD(Options, condition)
      .LGRASS_FIELD(Options, seed)
      .LGRASS_FIELD(Options, backend)
      .LGRASS_FIELD(Options, device)
      .LGRASS_FIELD(Options, cuda_min_edges);
  nb::class_<SolveOptions>(module, "SolveOptions")
      .def(nb::init<>())
      .LGRASS_FIELD(SolveOptions, tolerance)
      .LGRASS_FIELD(SolveOptions, max_iterations)
      .LGRASS_FIELD(SolveOptions, method)
      .LGRASS_FIELD(SolveOptions, rule)
      .LGRASS_FIELD(SolveOptions, extra_edges)
      .LGRASS_FIELD(SolveOptions, keep)
      .LGRASS_FIELD(SolveOptions, seed)
      .LGRASS_FIELD(SolveOptions, threads);
  nb::class_<ResistanceOptions>(module, "ResistanceOptions")
      .def(nb::init<>())
      .LGRASS_FIELD(ResistanceOptions, tolerance)
      .LGRASS_FIELD(ResistanceOptions, epsilon)
      .LGRASS_FIELD(ResistanceOptions, seed)
      .LGRASS_FIELD(ResistanceOptions, threads);
  nb::class_<QualityOptions>(module, "QualityOptions")
      .def(nb::init<>())
      .LGRASS_FIELD(QualityOptions, seed)
      .LGRASS_FIELD(QualityOptions, threads);
}

template <class Index>
Graph from_csr(const Input<Index>& offsets, const Input<Index>& indices,
               const Input<double>& values, const GraphOptions& options) {
  const auto entries =
      offsets.size() > 0 ? static_cast<std::size_t>(offsets(offsets.size() - 1)) : ~std::size_t{0};
  if (entries > std::min(indices.size(), values.size()))
    throw InputError("the CSR offsets do not fit its arrays");
  return Graph::from_csr(offsets.size() - 1, offsets.data(), indices.data(), values.data(),
                         options);
}

Graph from_edges(std::size_t nodes, const Input<NodeId>& sources, const Input<NodeId>& targets,
                 const std::optional<Input<double>>& weights, const GraphOptions& options) {
  return Graph::from_arrays(nodes, span_of(sources), span_of(targets),
                            weights ? std::optional(span_of(*weights)) : std::nullopt, options);
}

void bind_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def_prop_ro("nodes", &Graph::node_count)
      .def_prop_ro("reading_notes",
                   [](const Graph& graph) { return graph.summary().reading_warnings(); })
      .def(
          "csr",
          [](const Graph& graph, const std::optional<Input<EdgeId>>& edges) {
            CsrMatrix arrays = without_gil([&] {
              return to_csr(graph, edges ? std::optional(span_of(*edges)) : std::nullopt);
            });
            return nb::make_tuple(to_numpy(std::move(arrays.values)),
                                  to_numpy(std::move(arrays.indices)),
                                  to_numpy(std::move(arrays.offsets)), arrays.notes);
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

  nb::class_<Netlist>(module, "Netlist").def_prop_ro("nodes", [](const Netlist& netlist) {
    return texts_of(netlist.nodes);
  });
  nb::class_<GraphFile>(module, "GraphFile")
      .def_ro("graph", &GraphFile::graph)
      .def_prop_ro("format", [](const GraphFile& file) { return to_string(file.info.format); })
      .def_prop_ro("netlist", [](const GraphFile& file) { return file.netlist.get(); })
      .def_prop_ro("notes", [](const GraphFile& file) { return texts_of(file.notes()); })
      .def_prop_ro("warnings", [](const GraphFile& file) { return texts_of(file.warnings()); })
      .def("labels", [](const GraphFile& file) {
        std::vector<std::string> labels(file.graph.node_count());
        for (NodeId node = 0; node < labels.size(); ++node) labels[node] = file.labels[node];
        return texts_of(labels);
      });
  module.def("read", [](const nb::bytes& name, const ReadOptions& options) {
    const std::string path(name.c_str(), name.size());
    return without_gil([&] { return read_graph(path, options); });
  });
  module.def("match_sparsifier", match_sparsifier, WithoutGil());
}

void bind_results(nb::module_& module) {
  nb::class_<Result>(module, "Result")
      .def_prop_ro(
          "tree_edges", [](const Result& result) { return to_numpy(result.tree_edges); },
          nb::rv_policy::automatic)
      .def_prop_ro(
          "kept_edges", [](const Result& result) { return to_numpy(result.kept_edges()); },
          nb::rv_policy::automatic)
      .def_prop_ro(
          "weights", [](const Result& result) { return to_numpy(result.weights); },
          nb::rv_policy::automatic)
      .def_ro("notes", &Result::notes);
  module.def("sparsify", nb::overload_cast<const Graph&, const Options&>(sparsify), WithoutGil());

  module.def(
      "quality", [](const Graph& graph, const Graph& sparsifier, const QualityOptions& options) {
        const Quality found = without_gil([&] { return quality(graph, sparsifier, options); });
        return nb::make_tuple(found.edges, found.kept_edges, found.components,
                              found.components_preserved, found.condition, found.iterations,
                              found.tree_stretch, found.factor_nonzeros, found.least,
                              found.greatest, found.notes);
      });

  module.def(
      "resistances",
      [](const Graph& graph, const std::optional<Input<NodeId>>& ends,
         const ResistanceOptions& options) {
        std::vector<NodePair> pairs(ends ? ends->size() / 2 : 0);
        for (std::size_t i = 0; i < pairs.size(); ++i)
          pairs[i] = {ends->data()[2 * i], ends->data()[2 * i + 1]};
        Resistances found = without_gil([&] {
          return ends ? resistances(graph, pairs, options) : edge_resistances(graph, options);
        });
        if (!found.is_in_doubt) found.notes.clear();
        return nb::make_tuple(to_numpy(std::move(found.values)), found.notes);
      },
      "graph"_a, "ends"_a.none(), "options"_a);

  const auto as_tuple = [](Solution solution) {
    nb::list levels;
    for (const LevelSize& level : solution.preconditioner.levels)
      levels.append(nb::make_tuple(level.nodes, level.edges));
    return nb::make_tuple(to_numpy(std::move(solution.x)), solution.converged, solution.iterations,
                          solution.residual, solution.error, solution.notes,
                          to_string(solution.preconditioner.method), levels);
  };
  nb::class_<Preconditioner>(module, "Preconditioner")
      .def(nb::init<const Graph&, const SolveOptions&, std::size_t>(), WithoutGil())
      .def_prop_ro("notes",
                   [](const Preconditioner& preconditioner) { return preconditioner.info().notes; })
      .def_prop_ro(
          "warnings",
          [](const Preconditioner& preconditioner) { return preconditioner.info().warnings; })
      .def("apply",
           [](const Preconditioner& preconditioner, const Input<double>& r) {
             std::vector<double> z(r.size());
             without_gil([&] { preconditioner.apply(span_of(r), z); });
             return to_numpy(std::move(z));
           })
      .def("solve",
           [as_tuple](const Preconditioner& preconditioner, const Input<double>& b) {
             return as_tuple(without_gil([&] { return preconditioner.solve(span_of(b)); }));
           })
      .def("solve_from", [as_tuple](const Preconditioner& preconditioner, const Input<double>& b,
                                    const Input<double>& guess) {
        return as_tuple(
            without_gil([&] { return preconditioner.solve_from(span_of(b), span_of(guess)); }));
      });
  module.def("solve_netlist", [as_tuple](const Netlist& netlist, const SolveOptions& options) {
    OperatingPoint point = without_gil([&] { return solve(netlist, options); });
    nb::list nets;
    for (const SupplyNet& net : point.nets)
      nets.append(nb::make_tuple(net.supply, net.nodes, net.worst_drop, net.worst_node));
    return nb::make_tuple(as_tuple(std::move(point.solution)), nets);
  });
}

}  // namespace
}  // namespace lgrass

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro declares it.
NB_MODULE(_lgrass, module) {
  // Its arguments are u, v and the problem, so that the package can name the caller's nodes.
  module.attr("EdgeError") =
      nb::steal(PyErr_NewException("lgrass._lgrass.EdgeError", PyExc_ValueError, nullptr));
  nb::register_exception_translator(lgrass::translate, nb::object(module.attr("EdgeError")).ptr());
  module.attr("version") = LGRASS_VERSION;
  module.def("release_threads", lgrass::release_threads);
  lgrass::bind_options(module);
  lgrass::bind_graph(module);
  lgrass::bind_results(module);
}
