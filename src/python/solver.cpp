// The solver and the netlist's operating point.
#include "python/solver.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lgrass/netlist.hpp"
#include "lgrass/settings.hpp"
#include "python/arrays.hpp"
#include "python/gil.hpp"
#include "python/messages.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace lgrass {
namespace {

const nb::handle dict_of(&PyDict_Type);

nb::list levels_of(const PreconditionerInfo& info) {
  nb::list levels;
  for (const LevelSize& level : info.levels)
    levels.append(nb::make_tuple(level.nodes, level.edges));
  return levels;
}

// These dicts have the fields of the package's dataclasses.
nb::object fields_of(Solution solution) {
  return dict_of("x"_a = to_numpy(std::move(solution.x)), "converged"_a = solution.converged,
                 "iterations"_a = solution.iterations, "residual"_a = solution.residual,
                 "error"_a = solution.error, "notes"_a = notes_of(solution.messages),
                 "method"_a = to_string(solution.preconditioner.method),
                 "levels"_a = levels_of(solution.preconditioner),
                 "in_doubt"_a = solution.is_in_doubt, "doubtful_nodes"_a = solution.doubtful_nodes,
                 "backend"_a = to_string(solution.backend));
}

nb::object setup_of(const Solver& solver) {
  const PreconditionerInfo& info = solver.preconditioner().info();
  const nb::object rule =
      info.method == Method::sparsifier ? nb::cast(to_string(info.rule)) : nb::none();
  return dict_of("method"_a = to_string(info.method), "levels"_a = levels_of(info), "rule"_a = rule,
                 "edges"_a = info.edges, "kept_edges"_a = info.kept_edges,
                 "factor_nonzeros"_a = info.factor_nonzeros, "setup_ms"_a = info.setup_ms,
                 "notes"_a = notes_of(info.messages), "backend"_a = to_string(info.backend));
}

SolveOptions with_fixed(const Settings& options, const Input<NodeId>& fixed) {
  SolveOptions chosen = options.solve;
  chosen.fixed.assign(fixed.data(), fixed.data() + fixed.size());
  return chosen;
}

// Gives the solution's fields, and the notes of the set-up.
nb::tuple solve_once(const Graph& matrix, const Settings& options, const Input<NodeId>& fixed,
                     const Input<double>& b, const std::optional<Input<double>>& guess,
                     nb::handle callback) {
  const SolveOptions chosen = with_fixed(options, fixed);
  const auto run = [&] {
    return guess ? solve_from(matrix, span_of(b), span_of(*guess), chosen)
                 : solve(matrix, span_of(b), chosen);
  };
  Solution solution = without_gil(run, callback);
  const nb::list notes = notes_of(solution.preconditioner.messages);
  return nb::make_tuple(fields_of(std::move(solution)), notes);
}

template <auto kOperator>
void on_vectors(const Solver& solver, const Input<double>& given, const Writable<double>& result) {
  without_gil([&] {
    (solver.preconditioner().*kOperator)(span_of(given), {result.data(), result.size()});
  });
}

}  // namespace

void bind_solver(nb::module_& module) {
  nb::class_<Solver>(module, "Solver")
      .def("setup", setup_of)
      .def("pattern", [](const Solver& solver) { return solver.pattern(); })
      .def("updated", &Solver::updated, WithoutGil())
      .def("apply", on_vectors<&Preconditioner::apply>, "r"_a, "z"_a.noconvert())
      .def("multiply", on_vectors<&Preconditioner::multiply>, "x"_a, "y"_a.noconvert())
      .def("null_norm",
           [](const Solver& solver, const Input<double>& r) {
             return without_gil([&] { return solver.preconditioner().null_norm(span_of(r)); });
           })
      .def(
          "solve",
          [](const Solver& solver, const Input<double>& b, const Writable<double>& x,
             const std::optional<Input<double>>& guess, std::optional<double> tolerance,
             nb::handle callback) {
            const SolveCall call{guess ? span_of(*guess) : Span<const double>(), tolerance};
            return fields_of(without_gil(
                [&] {
                  return solver.solve(span_of(b), {x.data(), x.size()}, call);
                },
                callback));
          },
          "b"_a, "x"_a.noconvert(), "guess"_a.none(), "tolerance"_a.none(), "callback"_a.none());
  module.def(
      "prepare",
      [](const Graph& matrix, const Settings& options, std::size_t solves,
         const Input<NodeId>& fixed) { return Solver(matrix, with_fixed(options, fixed), solves); },
      WithoutGil());
  module.def("solve", solve_once, "matrix"_a, "options"_a, "fixed"_a, "b"_a, "guess"_a.none(),
             "callback"_a.none());
  module.def(
      "solve_netlist",
      [](const GraphFile& file, const Settings& options, nb::handle callback) {
        OperatingPoint point =
            without_gil([&] { return solve(*file.netlist, options.solve); }, callback);
        nb::list nets;
        for (const SupplyNet& net : point.nets)
          nets.append(nb::make_tuple(net.supply, net.nodes, net.worst_drop, net.worst_node));
        return nb::make_tuple(fields_of(std::move(point.solution)), nets,
                              strings_of(file.netlist->nodes));
      },
      "netlist"_a, "options"_a, "callback"_a.none());
}

}  // namespace lgrass
