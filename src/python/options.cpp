#include "python/options.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lgrass/quality.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/solve.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace lgrass {
namespace {

template <class Enum>
void bind_enum(nb::module_& module, const char* name,
               std::initializer_list<std::pair<const char*, Enum>> values) {
  nb::enum_<Enum> bound(module, name);
  for (const auto& [word, value] : values) bound.value(word, value);
}

#define LGRASS_FIELD(Class, field) def_rw(#field, &Class::field, "value"_a.none())

}  // namespace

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
      .LGRASS_FIELD(SolveOptions, definite)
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
  nb::class_<WriteOptions>(module, "WriteOptions")
      .def(nb::init<>())
      .LGRASS_FIELD(WriteOptions, format)
      .LGRASS_FIELD(WriteOptions, threads);
}

}  // namespace lgrass
