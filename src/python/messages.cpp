#include "python/messages.hpp"

#include "lgrass/choices.hpp"

namespace nb = nanobind;

namespace lgrass {
namespace {

// The module owns them.
nb::handle note_type;
nb::handle edge_error_type;

std::string spell_as_keyword(OptionId option, const std::string& value) {
  std::string name = name_of(option);
  if (value.empty()) return name;
  if (value == "true" || value == "false") return name + (value == "true" ? "=True" : "=False");
  if (option == OptionId::missing_weight) return name + "=" + value;
  std::string names = value;
  for (const char* joint = "\" or \""; names.rfind('|') != std::string::npos; joint = "\", \"")
    names.replace(names.rfind('|'), 1, joint);
  return name + "=\"" + names + '"';
}

nb::object described(nb::object subject, const Message& message) {
  subject.attr("code") = name_of(message.code);
  subject.attr("severity") = name_of(message.severity);
  subject.attr("option") = message.option() ? nb::cast(name_of(*message.option())) : nb::none();
  return subject;
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](nb::handle kind, const Error& error) {
    const nb::object text = text_of(error.message().text(spell_as_keyword));
    PyErr_SetObject(kind.ptr(), described(kind(text), error.message()).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const EdgeError& error) {
    const nb::object raised = edge_error_type(
        error.u(), error.v(), text_of(error.problem_wording().spelled(spell_as_keyword)));
    PyErr_SetObject(edge_error_type.ptr(), described(raised, error.message()).ptr());
  } catch (const InputError& error) {
    raise(PyExc_ValueError, error);
  } catch (const OptionError& error) {
    raise(PyExc_ValueError, error);
  } catch (const OutputError& error) {
    raise(PyExc_OSError, error);
  } catch (const ResourceError& error) {
    raise(PyExc_MemoryError, error);
  } catch (const Error& error) {
    raise(PyExc_RuntimeError, error);
  }
}

}  // namespace

nb::object text_of(std::string_view bytes) {
  return nb::steal(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

nb::list strings_of(const std::vector<std::string>& all) {
  nb::list texts;
  for (const std::string& bytes : all) texts.append(text_of(bytes));
  return texts;
}

nb::list notes_of(const std::vector<Message>& messages) {
  nb::list notes;
  for (const Message& message : messages)
    notes.append(described(note_type(text_of(message.text(spell_as_keyword))), message));
  return notes;
}

void bind_messages(nb::module_& module) {
  nb::dict members;
  members["__module__"] = "lgrass";
  members["__doc__"] = "A sentence with a `code`, a `severity` and the `option` that it concerns.";
  module.attr("Note") =
      nb::handle(&PyType_Type)("Note", nb::make_tuple(nb::handle(&PyUnicode_Type)), members);
  note_type = module.attr("Note");
  // Its arguments are u, v and the problem, so that the package can name the caller's nodes.
  module.attr("EdgeError") =
      nb::steal(PyErr_NewException("lgrass._lgrass.EdgeError", PyExc_ValueError, nullptr));
  edge_error_type = module.attr("EdgeError");
  nb::register_exception_translator(translate);
}

}  // namespace lgrass
