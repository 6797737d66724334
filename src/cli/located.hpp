#pragma once

#include "lgrass/io.hpp"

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
    throw InputError(file.info.path, 0, error.cause());
  }
}

}  // namespace lgrass::cli
