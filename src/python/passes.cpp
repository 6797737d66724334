#include "python/passes.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "lgrass/passes.hpp"
#include "lgrass/settings.hpp"
#include "lgrass/words.hpp"
#include "python/arrays.hpp"
#include "python/gil.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace lgrass {
namespace {

std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }
nb::bytes bytes_of(const std::string& text) { return nb::bytes(text.data(), text.size()); }

GraphFile sparsifier_of(const Streamed& streamed) {
  GraphFile file;
  file.graph =
      streamed.sample.graph.with_weights(streamed.result.kept_edges(), streamed.result.weights);
  file.labels = streamed.sample.labels;
  file.info = streamed.sample.info;
  return file;
}

void add_batch(PartPass& pass, const Input<NodeId>& sources, const Input<NodeId>& targets,
               const std::optional<Input<double>>& weights) {
  pass.add({span_of(sources), span_of(targets),
            weights ? std::optional(span_of(*weights)) : std::nullopt});
}

}  // namespace

void bind_passes(nb::module_& module) {
  module.def("parse_size", [](const std::string& text) { return parse_size(text); });
  nb::class_<Streamed>(module, "Streamed")
      .def_ro("sample", &Streamed::sample)
      .def_ro("result", &Streamed::result)
      .def_prop_ro("is_inverted",
                   [](const Streamed& of) { return of.sample.graph.summary().inverted; })
      .def("sparsifier", sparsifier_of, WithoutGil());
  module.def("sparsify_file", [](const nb::bytes& name, const Settings& options,
                                 std::size_t memory) {
    const std::string path(view_of(name));
    return without_gil([&] { return sparsify_file(path, options.sparsify, options.read, memory); });
  });

  nb::class_<Passes>(module, "Passes")
      .def("__init__",
           [](Passes* passes, const Settings& options, std::size_t nodes, std::size_t memory) {
             new (passes) Passes(options.sparsify, {nodes, memory, options.read.graph});
           })
      .def_prop_ro("is_done", &Passes::is_done)
      .def("plan", [](const Passes& passes) { return bytes_of(passes.plan()); })
      .def("finish_pass",
           [](Passes& passes, const nb::bytes& merged) {
             const std::string_view view = view_of(merged);
             without_gil([&] { passes.finish_pass(view); });
           })
      .def("result", &Passes::result, WithoutGil());

  nb::class_<PartPass>(module, "PartPass")
      .def("__init__", [](PartPass* pass, const nb::bytes& plan, std::uint32_t part,
                          int threads) { new (pass) PartPass(view_of(plan), part, threads); })
      .def("add", add_batch, "sources"_a, "targets"_a, "weights"_a.none(), WithoutGil())
      .def("merge",
           [](PartPass& pass, const nb::bytes& other) {
             const std::string_view view = view_of(other);
             without_gil([&] { pass.merge(view); });
           })
      .def("bytes",
           [](PartPass& pass) { return bytes_of(without_gil([&] { return pass.bytes(); })); });
}

}  // namespace lgrass
