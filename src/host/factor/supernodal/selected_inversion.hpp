// The effective resistance across every entry of a Laplacian's factor, and so across every edge.
//
// This is Takahashi's selected inversion, written for resistances in place of the inverse Z. Let
// node p be eliminated with the pivot d, and with shares s of its later neighbours, which sum to 1.
// With y = R s over those neighbours,
//
//   R(p, j) = 1 / d + y(j) - s'y / 2.
//
// The usual Z(u, u) + Z(v, v) - 2 Z(u, v) cancels on a heavy edge far from the ground. Here the
// edge to neighbour i weighs s(i) d, so s(i) R(p, i) <= 1 / d <= R(p, j). By the triangle
// inequality, no term is then more than R(p, j) times one more than the neighbours, whatever the
// weights.
#pragma once

#include "host/factor/supernodal/ldl.hpp"

namespace lgrass::detail {

/// For a Laplacian without excess. Each entry below the diagonal becomes the resistance between its
/// row and its column, so the result can no longer solve.
void invert_selected(const Team& team, SupernodalLdl& ldl);

}  // namespace lgrass::detail
