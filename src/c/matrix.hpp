#pragma once

#include "lgrass/graph.hpp"
#include "lgrass/lgrass.h"

struct lgrass_matrix {  // NOLINT(readability-identifier-naming): C's name.
  lgrass::Graph graph;
  /// The caller's, in which messages name the rows.
  unsigned index_base;
};

namespace lgrass::c {

template <class Body>
auto counting_from(unsigned index_base, const Body& body) {
  try {
    return body();
  } catch (const EdgeError& error) {
    throw EdgeError(error.u() + index_base, error.v() + index_base, error.code(),
                    error.problem_wording());
  }
}

}  // namespace lgrass::c
