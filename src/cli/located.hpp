#pragma once

#include <cstdio>

#include "cli/messages.hpp"

namespace lgrass::cli {

/// Runs a step on a file's graph, and gives its complaints about the input the file's name.
template <class Step>
auto located_in(const GraphFile& file, const Step& step) {
  try {
    return step();
  } catch (const EdgeError& error) {
    throw file.locate(error);
  } catch (const InputError& error) {
    if (!error.file().empty()) throw;
    throw error.in_file(file.info.path);
  }
}

/// On standard error, for a program whose summary is not about the file.
inline void say_warnings(const GraphFile& file) {
  for (const std::string& note : lines_of(warnings_of(file)))
    std::fprintf(stderr, "%s: %s\n", file.info.path.c_str(), note.c_str());
}

}  // namespace lgrass::cli
