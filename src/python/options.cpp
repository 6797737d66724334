#include "python/options.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lgrass/settings.hpp"

namespace nb = nanobind;

namespace lgrass {
namespace {

// Python gives and gets these by their names.
template <class Value>
constexpr bool kIsChoice = std::is_enum_v<Value> || std::is_same_v<Value, char>;

template <class Value>
Choices<Value> choices_of(const std::string& name) {
  if constexpr (std::is_enum_v<Value>) {
    return choices(Value());
  } else {
    return name == "decimal" ? decimal_marks() : delimiters();
  }
}

void set(Settings& settings, const std::string& name, nb::handle given) {
  settings.visit(name, [&](auto& field) {
    using Value = ValueOf<decltype(field)>;
    if constexpr (kIsChoice<Value>) {
      const Choices<Value> among = choices_of<Value>(name);
      std::string text;
      const auto value = nb::try_cast(given, text) ? among.find(text) : std::nullopt;
      if (!value)
        throw OptionError(name + " is " + nb::repr(given).c_str() + "; expected one of " +
                          among.names());
      field = *value;
    } else if (!nb::try_cast(given, field)) {
      const std::string text = name + " cannot be " + nb::repr(given).c_str();
      throw PyIndex_Check(given.ptr()) != 0 ? nb::value_error(text.c_str())
                                            : nb::type_error(text.c_str());
    }
  });
}

nb::object value_named(Settings& settings, const std::string& name) {
  nb::object value;
  settings.visit(name, [&](auto& field) {
    using Value = ValueOf<decltype(field)>;
    if constexpr (kIsChoice<Value>) {
      const std::optional<Value> own = field;
      value = own ? nb::cast(row_of(choices_of<Value>(name), *own).name) : nb::none();
    } else {
      value = nb::cast(field);
    }
  });
  if (!value) throw nb::attribute_error(name.c_str());
  return value;
}

nb::dict purposes_of_choices(const std::string& name) {
  nb::dict purposes;
  Settings().visit(name, [&](auto& field) {
    if constexpr (kIsChoice<ValueOf<decltype(field)>>) {
      for (const auto& choice : choices_of<ValueOf<decltype(field)>>(name))
        purposes[choice.name] = choice.purpose;
    }
  });
  return purposes;
}

}  // namespace

void bind_options(nb::module_& module) {
  nb::class_<Settings>(module, "Settings")
      .def(nb::init<>())
      .def("set", set)
      .def("__getattr__", value_named);
  module.def("choices", purposes_of_choices);
}

}  // namespace lgrass
