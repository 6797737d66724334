#pragma once

#include <new>

#include "host/words/messages.hpp"
#include "host/words/text.hpp"
#include "lgrass/error.hpp"

namespace lgrass::detail {

/// A refusal is about the subject of the first option that it mentions.
inline Code code_implied_by(const Wording& cause) {
  if (cause.mentions.empty()) return Code::bad_input;
  switch (cause.mentions[0].option) {
    case OptionId::input_format: return Code::file_format;
    case OptionId::member: return Code::archive_member;
    case OptionId::encoding: return Code::encoding;
    case OptionId::columns: return Code::columns;
    case OptionId::header: return Code::header;
    case OptionId::decimal: return Code::decimal_mark;
    case OptionId::missing_weight: return Code::missing_weight;
    case OptionId::invert_weights: return Code::inverse_weights;
    default: return Code::bad_input;
  }
}

/// Thrown inside the readers; read_graph() adds the file's name. Line 0 is no line.
struct ParseError {
  std::uint64_t line;
  Wording cause;
  Code code = code_implied_by(cause);
};

inline std::string display_name(const std::string& path) {
  return path == "-" ? "standard input" : path;
}

/// Runs a reader, and gives its errors the file's name.
template <class Body>
auto in_file(const std::string& path, const Body& body) {
  const std::string name = display_name(path);
  try {
    return body();
  } catch (const ParseError& error) {
    throw InputError(name, error.line, error.code, error.cause);
  } catch (const ResourceError& error) {
    throw ResourceError(name + ": " + error.message().wording);
  } catch (const std::bad_alloc&) {
    throw ResourceError(name + ": out of memory while reading");
  }
}

}  // namespace lgrass::detail
