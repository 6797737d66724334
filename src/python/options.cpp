#include "python/options.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lgrass/choices.hpp"
#include "lgrass/quality.hpp"
#include "lgrass/resistance.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace lgrass {
namespace {

// Binds the fields of one struct. Python gives and gets a choice by its name.
template <class Class>
class Fields {
 public:
  Fields(nb::module_& module, const char* name)
      : class_(module, name), listing_(module.attr("choices")) {
    class_.def(nb::init<>());
  }

  template <class Field>
  Fields& field(const char* name, Field Class::*member) {
    class_.def_rw(name, member, "value"_a.none());
    return *this;
  }

  template <class Field, class Value>
  Fields& choice(const char* name, Field Class::*member, const Choices<Value>& among) {
    nb::dict purposes;
    for (const Choice<Value>& choice : among) purposes[choice.name] = choice.purpose;
    listing_[name] = purposes;
    const auto get = [=](const Class& options) {
      const std::optional<Value> value = options.*member;
      return value ? row_of(among, *value).name : "";
    };
    const auto set = [=](Class& options, nb::handle given) {
      std::string text;
      const auto value = nb::try_cast(given, text) ? among.find(text) : std::nullopt;
      if (!value) {
        throw OptionError(std::string(name) + " is " + nb::repr(given).c_str() +
                          "; expected one of " + among.names());
      }
      options.*member = *value;
    };
    class_.def_prop_rw(name, get, set);
    return *this;
  }

 private:
  nb::class_<Class> class_;
  nb::object listing_;
};

}  // namespace

void bind_options(nb::module_& module) {
  module.attr("choices") = nb::dict();
  Fields<GraphOptions>(module, "GraphOptions")
      .choice("symmetrize", &GraphOptions::symmetrize, choices(Symmetrize()))
      .choice("negative", &GraphOptions::negative, choices(Negative()))
      .field("missing_weight", &GraphOptions::missing_weight)
      .choice("reading", &GraphOptions::reading, choices(Reading()))
      .field("mirror", &GraphOptions::mirror)
      .field("invert_weights", &GraphOptions::invert_weights)
      .field("threads", &GraphOptions::threads);
  Fields<ReadOptions>(module, "ReadOptions")
      .choice("format", &ReadOptions::format, choices(Format()))
      .field("graph", &ReadOptions::graph)
      .field("columns", &ReadOptions::columns)
      .field("header", &ReadOptions::header)
      .choice("delimiter", &ReadOptions::delimiter, delimiters())
      .choice("decimal", &ReadOptions::decimal, decimal_marks())
      .field("comments", &ReadOptions::comments)
      .field("weight", &ReadOptions::weight)
      .field("encoding", &ReadOptions::encoding)
      .field("member", &ReadOptions::member);
  Fields<Options>(module, "Options")
      .choice("rule", &Options::rule, choices(Rule()))
      .choice("algorithm", &Options::algorithm, choices(Algorithm()))
      .field("threads", &Options::threads)
      .field("extra_edges", &Options::extra_edges)
      .field("keep", &Options::keep)
      .field("condition", &Options::condition)
      .field("seed", &Options::seed)
      .choice("backend", &Options::backend, choices(Backend()))
      .field("device", &Options::device)
      .field("cuda_min_edges", &Options::cuda_min_edges);
  Fields<SolveOptions>(module, "SolveOptions")
      .field("tolerance", &SolveOptions::tolerance)
      .field("max_iterations", &SolveOptions::max_iterations)
      .choice("method", &SolveOptions::method, choices(Method()))
      .choice("rule", &SolveOptions::rule, choices(Rule()))
      .field("extra_edges", &SolveOptions::extra_edges)
      .field("keep", &SolveOptions::keep)
      .field("seed", &SolveOptions::seed)
      .field("definite", &SolveOptions::definite)
      .field("threads", &SolveOptions::threads);
  Fields<ResistanceOptions>(module, "ResistanceOptions")
      .field("tolerance", &ResistanceOptions::tolerance)
      .field("epsilon", &ResistanceOptions::epsilon)
      .field("seed", &ResistanceOptions::seed)
      .field("threads", &ResistanceOptions::threads);
  Fields<QualityOptions>(module, "QualityOptions")
      .field("seed", &QualityOptions::seed)
      .field("threads", &QualityOptions::threads);
  Fields<WriteOptions>(module, "WriteOptions")
      .choice("format", &WriteOptions::format, choices(Format()))
      .field("threads", &WriteOptions::threads);
}

}  // namespace lgrass
